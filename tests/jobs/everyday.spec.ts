// Ordinary jobs on real files, each with its right answer and a budget of clicks.
import { writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { expect, test, type User } from "./user.ts";

const MONTHS = ["January", "February", "May", "June"].map((month) => `Sales_${month}_2019.csv`);

async function sales(user: User): Promise<void> {
  await user.drop(...MONTHS);
  await user.press("Make one table");
}

async function salesByMonth(user: User): Promise<void> {
  await user.onColumn("Quantity Ordered", "Calculate");
  await user.onColumn("Order Date", "Group by this");
  await user.choose("Statistic", "sum");
}

test("1: one table of four files", async ({ user }) => {
  await user.within(1, () => sales(user));
  await expect(user.step).toContainText("51,777 rows");
});

test("2: sales by month", async ({ user }) => {
  await sales(user);
  await user.within(12, () => salesByMonth(user));
  await expect
    .poll(async () => (await user.rows()).slice(0, 5))
    .toEqual([
      "2019-01|1,813,586.44",
      "2019-02|2,202,022.42",
      "2019-03|3,207.50",
      "2019-04|0.00",
      "2019-05|3,142,047.46",
    ]);
});

test("3: the change on the month before", async ({ user }) => {
  await sales(user);
  await salesByMonth(user);
  await user.within(5, () => user.onColumn("sum_amount", "Change over time"));
  const changes = async () =>
    Object.fromEntries((await user.rows()).map((row) => [row.slice(0, 7), row.split("|")[2]]));
  await expect.poll(changes).toMatchObject({ "2019-02": "21.4%", "2019-05": "missing", "2019-06": "-18.0%" });
  await expect(user.step).toContainText("A change from 0 is no percentage");
});

test("4: city by month, with totals", async ({ user }) => {
  await sales(user);
  await user.within(16, async () => {
    await user.onColumn("Quantity Ordered", "Calculate");
    await user.onColumn("Purchase Address", "Split");
    await expect(user.step).toContainText("Purchase Address_3");
    await expect(user.step.locator(".warning")).toHaveCount(0);
    await user.onColumn("Purchase Address_2", "Pivot table");
    await user.choose("One column for each", "Order Date");
    await user.choose("Fill with the", "sum");
  });
  const totals = async () =>
    Object.fromEntries((await user.rows()).map((row) => [row.split("|")[0], row.split("|").at(-1)]));
  await expect.poll(totals).toMatchObject({ "San Francisco": "2,367,675.69", Total: "9,741,694.46" });
  await expect(user.step.getByRole("columnheader", { name: "2019-04" })).toBeVisible();
});

test("6: find an order and mend its price", async ({ user, page }) => {
  await sales(user);
  await user.within(4, async () => {
    await user.press(/^Find$/);
    await expect(user.step.getByRole("searchbox")).toBeFocused();
    await user.type("141234");
    await expect(user.step).toContainText("1 of 1");
    const order = user.step.getByRole("row").filter({ has: page.getByRole("gridcell", { name: "141234" }) });
    await user.doubleClick(order.getByRole("gridcell", { name: "700.00" }));
    await user.type("649.99\n");
  });
  await expect(user.step).toContainText("Change Price Each from 700 to 649.99");
  await expect(user.step).toContainText("1 cell changed");
  await expect(
    user.step.getByRole("row").filter({ has: page.getByRole("gridcell", { name: "141234" }) }),
  ).toContainText("649.99");
  await user.press("Undo");
  await expect(page.getByText("649.99")).toHaveCount(0);
});

test("7: another month's file", async ({ user }) => {
  await user.drop(...MONTHS.slice(0, 3));
  await user.press("Make one table");
  await salesByMonth(user);
  await user.within(2, async () => {
    await user.drop(MONTHS[3]);
    await user.press("Add to that table");
  });
  await expect(user.step).toContainText("51,777 → 7 rows");
});

test("9: two rows of names", async ({ user }) => {
  await user.within(0, () => user.drop("StarWars.csv"));
  await expect(user.step).toContainText("1,186 rows");
  await user.click(user.step.getByRole("tab", { name: "Types" }));
  await expect(user.step.getByRole("cell", { name: "Gender", exact: true })).toBeAttached();
  await expect(user.step.getByRole("cell", { name: /^(column|unnamed)/i })).toHaveCount(0);
});

test("15: the mean order", async ({ user }) => {
  await user.drop("chipotle.tsv");
  await user.within(8, async () => {
    await user.onColumn("order_id", "Group by this");
    await user.choose("Statistic", "sum");
    await user.add("group", "Group and summarise");
    await expect.poll(() => user.rows()).toEqual(["1,834"]);
    await user.choose("Statistic", "mean");
  });
  await expect.poll(() => user.rows()).toEqual(["18.81"]);
});

test("16: three countries over time", async ({ user, page }) => {
  await user.drop("population.csv");
  await user.within(12, async () => {
    await user.onColumn("Country Name", "Filter rows");
    await expect(user.step.getByRole("textbox", { name: "Values" })).toBeFocused();
    for (const country of ["Brazil", "Japan", "Nigeria"]) {
      await user.type(country.slice(0, 4));
      await user.click(page.getByRole("option", { name: new RegExp(`^${country}`) }));
    }
    await user.add("years", "Turn columns into rows (unpivot)");
    await user.add("line", "Line chart");
  });
  await expect(user.step).toContainText("Line chart: value by year");
  await user.click(user.step.getByRole("tab", { name: "Table" }));
  await expect(user.step).toContainText("171 rows");
  await expect.poll(async () => (await user.rows())[0]).toBe("Brazil|1960|72,207,554");
  await expect(user.step.getByRole("button", { name: "year", exact: true })).toHaveAttribute(
    "title",
    /\nyear, 1960 to 2016/,
  );
});

async function chartForASlide(user: User): Promise<void> {
  await user.add("bar", "Bar chart");
  await user.click(user.step.getByRole("tab", { name: "Style" }));
  await user.click(user.step.getByRole("textbox", { name: "Before numbers" }));
  await user.type("$");
  await user.choose("Picture size", "Slide (16:9)");
}

test("5: a chart for a slide", async ({ user, quern }) => {
  await sales(user);
  await salesByMonth(user);
  await user.within(10, async () => {
    await chartForASlide(user);
    const { buffer } = await quern.download(() => user.press("Download as PNG"));
    expect([buffer.readUInt32BE(16), buffer.readUInt32BE(20)]).toEqual([1920, 1080]);
  });
  const svg = String((await quern.download(() => user.press("Download as SVG"))).buffer);
  for (const text of ["Jan 2019", "Apr 2019", "$1,813,586", "$3,142,047", "$3M"]) expect(svg).toContain(`\n${text}\n`);
});

test("8: that chart as an app, with a city picker", async ({ user, quern, page, browser }, info) => {
  await sales(user);
  await salesByMonth(user);
  await chartForASlide(user);
  const path = info.outputPath("sales.html");
  await user.within(10, async () => {
    await user.onColumn("Purchase Address", "Split", quern.cell("calculate"));
    await user.onColumn("Purchase Address_2", "Let readers choose", quern.cell("split_text"));
    await user.press(/^Download$/);
    await user.click(page.getByRole("menuitem", { name: "App in one file…" }));
    await expect(page.getByRole("dialog")).toContainText("with 3 columns");
    writeFileSync(path, (await quern.download(() => user.press("Download the app"))).buffer);
  });
  const app = await (await browser.newContext({ offline: true })).newPage();
  await app.goto(pathToFileURL(path).href);
  await expect(app.getByRole("gridcell", { name: "1,813,586.44" })).toBeVisible({ timeout: 60_000 });
  await app.getByRole("combobox").selectOption("San Francisco");
  // pandas, on the rows of January 2019.
  await expect(app.getByRole("gridcell", { name: "433,103.45" })).toBeVisible();
  await expect(app.locator("canvas")).toHaveAttribute("aria-label", /2019-01 433,103.45/);
});
