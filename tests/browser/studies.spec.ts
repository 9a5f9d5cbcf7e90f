import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, file, hasShared, SHARED, test } from "./quern.ts";

test.skip(!hasShared, "the studies' data is not beside the project");

const data = (name: string) => file(name, readFileSync(`${SHARED}/data/${name}`));
const STUDIES = {
  boston: "boston.csv",
  california: "cal_housing.data",
  delhi: "delhi.csv",
  income: "income.csv",
  acs: "acs_new_york.csv",
};

for (const [study, name] of Object.entries(STUDIES)) {
  test(`${study} gives the same figures in the page as on the command line`, async ({ quern, page }) => {
    const path = `examples/studies/${study}.quern.json`;
    const printed = execFileSync("target/release/quern", [
      "run",
      path,
      "--data-dir",
      `${SHARED}/data`,
      "--json",
      "--limit",
      "3",
    ]);
    type Result = { summary: string; rows: number; table: unknown[][]; metrics?: Record<string, number> };
    const cells: Record<string, Result> = JSON.parse(String(printed)).cells;
    await quern.open(file(`${study}.quern.json`, readFileSync(path)), data(name));
    await expect(page.locator("[data-status=ok]")).toHaveCount(Object.keys(cells).length);
    for (const [id, { summary, rows, table, metrics }] of Object.entries(cells).filter(
      ([, result]) => result.rows > 0,
    )) {
      await expect(quern.cell(id).locator(".summary")).toHaveText(summary);
      const score = metrics?.r2 ?? metrics?.roc_auc;
      if (score) await expect(quern.cell(id).locator(".grid td").nth(1)).toHaveText(score.toFixed(4));
      if (rows <= 5 && (await quern.cell(id).locator(".table").count())) {
        const exact = quern.cell(id).locator("tbody tr").first().locator("td");
        await expect
          .poll(() => exact.evaluateAll((all) => all.map((td) => td.getAttribute("title"))))
          .toEqual(table[0].map(String));
      }
    }
  });
}

test("a template asks for its file", async ({ quern, page }) => {
  await page.getByRole("button", { name: "Boston housing" }).click();
  await expect(quern.cell("load")).toContainText("needs the file “boston.csv”");
  await quern.open(data("boston.csv"));
  await expect(quern.cell("load")).toContainText("506 rows");
});

test("the delhi study is built from an empty notebook with the mouse and forms", async ({ quern, page }) => {
  await page.getByRole("button", { name: "Empty notebook" }).click();
  await expect(page.getByText("Drop a data file here")).toBeVisible();
  await quern.open(data("delhi.csv"));
  await quern.tick(await quern.add("drop columns"), "Columns", ["Per_Sqft"]);
  await quern.tick(await quern.add("dropna"), "Columns", ["Bathroom", "Furnishing", "Type"]);
  await expect(await quern.add("fill missing")).toContainText("filled with 1");

  const filter = await quern.add("filter");
  for (const [column, most] of [
    ["Parking", "10"],
    ["Area", "10,000"],
  ]) {
    if (column === "Area") await filter.getByRole("button", { name: "Add to Conditions" }).click();
    await quern.choose(filter, "Column", column);
    await quern.choose(filter, "Test", "≤");
    await quern.type(filter, "Value", most);
    await page.keyboard.press("Enter");
  }
  await expect(filter).toContainText("→ 1,235 rows");

  const onLocality = async (search: string) => {
    const cell = await quern.add(search);
    await quern.tick(cell, "Columns", ["Locality"]);
    return cell;
  };
  const last = await onLocality("before or after");
  await quern.choose(last, "Keep what is", "after the last");
  await quern.list(last, "Markers", [","]);
  const replace = await onLocality("replace text");
  await quern.type(replace, "Find", " [0-9]+$");
  await replace.getByLabel("Regular expression").check();
  await quern.list(await onLocality("before or after"), "Markers", ["Sector", "Phase", "Block", "Pocket"]);
  await onLocality("merge rare");
  await expect(await onLocality("count values")).toContainText("42 distinct values");

  const band = await quern.onMainTable("bin");
  await quern.choose(band, "Column", "Price");
  await quern.choose(band, "Cut by", "chosen percentiles");
  for (const percentile of ["25", "75"]) {
    await band.getByRole("button", { name: "Add to Edges" }).click();
    await quern.type(band, "Edge", percentile);
  }
  await quern.choose(band, "A value on it goes in", "the bin below");
  await quern.list(band, "Labels, lowest first", ["low", "medium", "high"]);
  const counts = await quern.add("group");
  await quern.tick(counts, "Group by", ["Price_bin"]);
  await quern.shows(counts, ["low,308", "medium,618", "high,309"]);

  await quern.choose(await quern.onMainTable("train test"), "Choose test rows", "every nth row");
  const prices = await quern.add("least squares");
  await quern.choose(prices, "Predict", "Price");
  await prices.getByRole("listitem").filter({ hasText: "“Price_bin” may give" }).getByRole("button").click();
  await expect(prices).toContainText("Test R² 0.835");
  await quern.choose(prices, "Method", "random forest");
  await expect(prices).toContainText(/Test R² 0\.8\d+ .* random forest/);
  await expect(await quern.add("kmeans")).toContainText("3 clusters");
});
