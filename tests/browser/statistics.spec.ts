import { expect, file, HOMES, test } from "./quern.ts";

const DIETS = file("diets.csv", "diet,kg\n<b>a</b>,1\n<b>a</b>,2\n<b>a</b>,3\n=b,5\n=b,7\n=b,9");

test("a comparison starts with a result, and is copied for a paper", async ({ quern, page, context }) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await quern.open(DIETS);
  const cell = await quern.add("t-test");
  await expect(cell.locator(".finding")).toContainText("The mean kg is higher for =b (7) than for <b>a</b> (2), by 5");
  await expect(cell).toContainText("Welch's t-test was chosen");
  const copied = (type: string) =>
    page.evaluate(async (form) => (await (await navigator.clipboard.read())[0].getType(form)).text(), type);

  await cell.getByRole("tab", { name: "For a paper" }).click();
  await cell.getByRole("button", { name: "Copy the sentence" }).click();
  await expect(page.getByText("The sentence is copied.")).toBeVisible();
  expect(await copied("text/plain")).toMatch(/^The difference in the mean kg .*t\(2\.94\) = -3\.873, p = 0\.032/);
  await cell.getByRole("button", { name: "Copy the table" }).click();
  await expect(page.getByText("The table is copied.")).toBeVisible();
  expect(await copied("text/plain")).toContain("\n'=b\t3\t7\t");
  expect(await copied("text/html")).toMatch(/<table.*&lt;b&gt;a&lt;\/b&gt;/s);
});

test("a cross-table gives percentages in one click, with its form closed too", async ({ quern }) => {
  await quern.open(file("pets.csv", "pet,home\ncat,flat\ncat,flat\ncat,flat\ncat,farm\ndog,farm"));
  const cell = await quern.add("cross-table");
  const cats = cell.getByRole("row", { name: /^cat/ });
  await cell.getByRole("button", { name: "Row %" }).click();
  await expect(cats).toContainText(/25\.0%.*75\.0%/);
  await cell.locator(".cell-title").click();
  await expect(cell.getByRole("combobox", { name: "Rows" })).toHaveCount(0);
  await cell.getByRole("button", { name: "Column %" }).click();
  await expect(cats).toContainText(/50\.0%.*100\.0%/);
  await expect(cell).toContainText("Fisher's exact test");
});

test("a regression takes an interaction and a reference level from its form", async ({ quern }) => {
  await quern.open(HOMES);
  const cell = await quern.add("regression");
  await quern.choose(cell, "Explain", "price");
  await quern.tick(cell, "By", ["side", "rooms"]);
  await expect(cell).toContainText("on 54 rows, with 6 left out");
  await expect(cell.getByRole("row", { name: /^side = south/ })).toBeVisible();

  await cell.getByText("More options").click();
  await cell.getByRole("button", { name: "Add to Interactions" }).click();
  await quern.choose(cell, "The effect of", "rooms");
  await quern.choose(cell, "Depends on", "side");
  await cell.getByRole("button", { name: "Add to Reference levels" }).click();
  await quern.choose(cell, "In", "side");
  await quern.type(cell, "Compare with", "south");
  await expect(cell.getByRole("row", { name: /^rooms × side = north/ })).toBeVisible();
});

test("the example survey runs, and its report has each finding", async ({ quern, page }) => {
  await page.getByRole("button", { name: /survey/i }).click();
  await quern.settled();
  await expect(page.locator(".finding")).toHaveCount(6);
  const report = (await quern.export("Report (HTML)")).buffer.toString();
  expect(report.match(/class="finding"/g)).toHaveLength(6);
});
