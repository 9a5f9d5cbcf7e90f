import { expect, file, test } from "./quern.ts";

const SALES = file(
  "sales.csv",
  "shop,kind,day,worth\nEly,tea,2024-01-05,10\nEly,jam,2024-01-20,30\nRye,tea,2024-03-02,60\nEly,tea,2024-03-09,100",
);

test("a step reads the table above it, and one that does not says so", async ({ quern }) => {
  await quern.open(SALES);
  const group = await quern.add("group");
  await quern.tick(group, "Group by", ["shop"]);
  const sort = await quern.add("sort");
  await quern.shows(sort, ["Rye,1", "Ely,3"]);
  const saved = JSON.parse((await quern.export("Notebook alone")).buffer.toString());
  expect(saved.cells.at(-1)).toMatchObject({ id: "sort", input: "group" });
  await expect(sort.locator(".tag")).toHaveCount(0);
  const top = await quern.add("top rows");
  await quern.act(sort, "Switch off");
  await quern.shows(top, ["Ely,3", "Rye,1"]);
  await quern.act(sort, "Switch on");
  await sort.locator(".cell-title").click();
  await quern.choose(sort, "Input", "The main table: Read sales.csv");
  await expect(sort.locator(".tag")).toHaveText("from: Read sales.csv");
});

test("a new step that is given another input starts again on that table's columns", async ({ quern }) => {
  await quern.open(SALES);
  await quern.add("count values");
  const top = await quern.onMainTable("top rows");
  await expect(top.locator(".cell-title")).toHaveText("Keep the 10 rows with the highest worth");
});

test("a pivot goes by month with totals, which the next step does not count", async ({ quern }) => {
  await quern.open(SALES);
  const pivot = await quern.add("pivot table");
  await quern.tick(pivot, "One row for each", ["shop"]);
  await quern.choose(pivot, "One column for each", "day");
  await quern.choose(pivot, "Fill with the", "sum");
  await quern.shows(pivot, ["Ely,40,0,100,140", "Rye,0,0,60,60", "Total,40,0,160,200"]);
  await pivot.getByRole("gridcell").first().click();
  await quern.page.keyboard.press("Control+a");
  await expect(pivot).toContainText("Sum 200 · Mean 33.33 (without totals)");
  await quern.choose(pivot, "Show as", "percent of the total");
  await quern.shows(pivot, ["Ely,20.0%,0.0%,50.0%,70.0%"]);
  await expect(await quern.add("top rows")).toContainText("2 rows × 4 columns");
});

test("the keyboard goes to the field that needs an answer", async ({ quern, page }) => {
  await quern.open(SALES);
  const sum = await quern.add("sumif");
  await expect(sum.getByRole("textbox", { name: "Value", exact: true })).toBeFocused();
  await page.keyboard.type("Ely");
  await quern.shows(sum, ["140"]);
  const formula = await quern.add("formula");
  await expect(formula.getByRole("textbox", { name: "Formula" })).toBeFocused();
  await quern.type(formula, "Formula", '=IF([sum_worth where shop is Ely] > 100, "big", "small") & "!"');
  await quern.shows(formula, ["140,big!"]);
  await expect((await quern.add("append")).getByRole("combobox", { name: "Table to stack" })).toBeFocused();
});

test("a join proposes its keys, and lists the rows with no match on both sides", async ({ quern, page }) => {
  await quern.open(file("towns.csv", "town,county,worth\nEly,Cambs,1\nWye,Kent,2"), SALES);
  const join = await quern.add("join a table");
  await expect(join.getByRole("combobox", { name: "The other's" })).toHaveValue("town");
  await expect(join.getByRole("combobox", { name: "This table's" })).toHaveValue("shop");
  await join.getByRole("tab", { name: "Matches" }).click();
  for (const name of ["This table 4 3 1", "The other table 2 1 1", /^3 Rye/, /^2 Wye/])
    await expect(join.getByRole("row", { name })).toBeVisible();
  await page.getByRole("button", { name: "Undo" }).click();
  await expect(join).toHaveCount(0);
});

test("near matches are listed, and one can be refused", async ({ quern }) => {
  await quern.open(
    file("firms.csv", "firm,size\nAcme Ltd,1\nJohnson Brothers,2"),
    file("bills.csv", "payee,due\nACME,5\nJonson Brothers,6"),
  );
  const join = await quern.add("fuzzy join");
  await quern.shows(join, ["ACME,5,Acme Ltd,1", "Jonson Brothers,6,Johnson Brothers,2"]);
  await join.getByRole("tab", { name: "Near matches" }).click();
  await expect(join.getByRole("row", { name: "Jonson Brothers Johnson Brothers 93.8% 1" })).toBeVisible();
  await quern.list(join, "Leave unmatched", ["Jonson Brothers"]);
  await expect(join).toContainText("1 row of this table had no match");
});

test("a join on the earlier time, a comparison and a check each start ready", async ({ quern }) => {
  await quern.open(file("rates.csv", "since,rate\n2024-01-01,2\n2024-03-05,3"), SALES);
  const join = await quern.add("asof");
  await expect.poll(() => join.locator("td:last-child").allInnerTexts()).toEqual(["2", "2", "2", "3"]);

  await quern.open(file("old.csv", "id,kg\n1,5\n2,7"));
  await quern.open(file("new.csv", "id,kg,\n2,8,\n3,1,\n3,1,"));
  const compare = await quern.add("compare two versions");
  await quern.shows(compare, ["2,changed,kg,7,8", "3,added,missing,missing,missing"]);
  const checks = await quern.add("checks");
  await quern.tick(checks, "Columns", ["id"]);
  await quern.choose(checks, "Must be", "unique");
  await expect(checks.locator(".warning")).toContainText("“id is unique” fails in 2 rows");
});
