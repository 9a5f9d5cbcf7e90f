import { expect, file, HOMES, manyRows, notebook, test } from "./quern.ts";

test("load, filter, fill, group, chart and model through the forms alone", async ({ quern }) => {
  await quern.open(HOMES);
  await expect(quern.cell("homes")).toContainText("60 rows, 4 columns");
  await quern.shows(quern.cell("homes"), ["north,missing,40,220", "south,2,41,123"]);

  const filter = await quern.add("filter");
  await quern.choose(filter, "Column", "area");
  await quern.choose(filter, "Test", "≤");
  await quern.type(filter, "Value", "89");
  await expect(filter).toContainText("Keep rows where area ≤ 89");
  await expect(filter).toContainText("60 → 50 rows");

  await expect(await quern.add("fillna")).toContainText("5 cells filled with 2");

  const group = await quern.add("average");
  await quern.tick(group, "Group by", ["side"]);
  await group.getByRole("button", { name: "Add to Statistics" }).click();
  await quern.tick(group, "Of", ["price"]);
  await quern.shows(group, ["north,17,292.00", "south,33,194.27"]);

  const chart = await quern.onMainTable("histogram");
  await quern.choose(chart, "Number", "area");
  await quern.type(chart, "Bins", "2");
  await chart.getByRole("tab", { name: "Table" }).click();
  await quern.shows(chart, ["40.0,64.5,25", "64.5,89.0,25"]);

  const model = await quern.add("least squares");
  await expect(model).toContainText("Test R² 1,");
  await model.getByRole("tab", { name: "Coefficients" }).click();
  await expect(model.getByRole("row", { name: /^area/ }).getByRole("cell").nth(2)).toHaveText("3");
  await expect(model.getByRole("row", { name: /^side = south north -100$/ })).toBeVisible();
});

test("cells are renamed, duplicated, moved, switched off and deleted, with undo and redo", async ({ quern, page }) => {
  await quern.open(HOMES, notebook("homes.csv", { id: "top", step: "top", count: 5 }, { id: "count", step: "group" }));
  const [top, count] = [quern.cell("top"), quern.cell("count")];
  await quern.act(top, "Rename");
  await page.keyboard.type("First few\n");
  await expect(top.getByRole("heading")).toHaveText("First few");
  await quern.act(top, "Switch off");
  await quern.shows(count, ["60"]);
  await page.keyboard.press("Control+z");
  await quern.shows(count, ["5"]);
  await quern.act(count, "Move up");
  await quern.shows(count, ["60"]);
  await quern.act(top, "Duplicate");
  await expect(quern.cell("top_2")).toContainText("All 5 rows kept");
  await quern.act(top, "Delete");
  await expect(quern.cell("top_2")).toContainText("60 → 5 rows");
  await page.getByRole("status").getByRole("button", { name: "Undo" }).click();
  await expect(top).toBeVisible();
  await page.getByRole("button", { name: "Redo" }).click();
  await expect(top).toHaveCount(0);
});

test("a column's menu adds a step, and a rename reaches the cells below", async ({ quern, page }) => {
  await quern.open(HOMES, notebook("homes.csv", { id: "twice", step: "formula", formula: "area * 2" }));
  await quern.menu(quern.cell("data").getByRole("button", { name: /^area/ }), "Rename");
  // On its way the new name passes through "price", which another column has.
  await quern.cell("rename_columns").getByRole("textbox", { name: "New name" }).pressSequentially("price base");
  await expect(quern.cell("twice")).toContainText("Calculate result = `price base` * 2");
  await quern.settled();
  await expect(page.locator("[data-status=ok]")).toHaveCount(3);
});

test("a formula completes names, explains functions and points at errors", async ({ quern, page }) => {
  await quern.open(HOMES);
  const cell = await quern.add("formula");
  await quern.type(cell, "Formula", "");
  for (const start of ["round(pri", " / ar"]) {
    await page.keyboard.type(start);
    await page.keyboard.press("Tab");
  }
  await expect(cell).toContainText("round(x, places): Rounds halves away from zero");
  await expect(cell.locator(".problem pre")).toContainText("^");
  await page.keyboard.type(", 1)");
  await quern.shows(cell, ["north,missing,40,220,5.5"]);
});

test("rapid edits make one run", async ({ quern, page }) => {
  await quern.open(HOMES, notebook("homes.csv", { id: "top", step: "top" }));
  await quern.cell("top").locator(".cell-title").click();
  const runs = await quern
    .cell("top")
    .getByRole("textbox", { name: "Rows" })
    .evaluate(async (box: HTMLInputElement) => {
      const [send, sent] = [Worker.prototype.postMessage, [] as object[]];
      Worker.prototype.postMessage = function (...given: unknown[]) {
        sent.push((given[0] as object[])[0]);
        Reflect.apply(send, this, given);
      };
      for (const value of ["1", "2", "3", "4"]) {
        box.value = value;
        box.dispatchEvent(new Event("input", { bubbles: true }));
      }
      await new Promise((done) => setTimeout(done, 1000));
      return sent.filter((request) => "Run" in request).length;
    });
  expect(runs).toBe(1);
  await expect(page.getByText("60 → 4 rows")).toBeVisible();
});

test("a million rows and a thousand columns scroll by windows", async ({ quern, page }) => {
  const wide = [0, 1].map((row) => Array.from({ length: 1000 }, (_, at) => (row ? at : `c${at}`)).join()).join("\n");
  await quern.open(manyRows(1_000_000), file("wide.csv", wide));
  await quern
    .cell("many")
    .locator(".table")
    .evaluate((table) => table.scrollTo(0, table.scrollHeight));
  await expect(quern.cell("many").locator("tbody tr").last().getByRole("gridcell").first()).toHaveText("1,000,000");
  await quern
    .cell("wide")
    .locator(".table")
    .evaluate((table) => table.scrollTo(table.scrollWidth, 0));
  await expect(quern.cell("wide").getByRole("gridcell").last()).toHaveText("999");
  expect(await page.locator("td").count()).toBeLessThan(100);
});

test("columns out of sight are paged, found by name, and shown when a step is about them", async ({ quern }) => {
  const wide = [0, 1].map((row) => Array.from({ length: 500 }, (_, at) => (row ? at : `c${at}`)).join()).join("\n");
  await quern.open(
    file("wide.csv", wide),
    notebook("wide.csv", { id: "sort", step: "sort", keys: [{ column: "c321" }] }),
  );
  const data = quern.cell("data");
  const place = data.getByText(/^Columns 1–\d+$/);
  // How many fit depends on the font.
  const page = Number((await place.textContent())?.split("–")[1]);
  await expect(data.getByRole("gridcell", { name: `${page - 1}`, exact: true })).toBeInViewport({ ratio: 1 });
  await expect(data.getByRole("button", { name: "Earlier columns" })).toBeDisabled();
  await data.getByRole("button", { name: "Later columns" }).click();
  await expect(data).toContainText(`Columns ${page + 1}–${2 * page}`);
  await data.getByRole("combobox", { name: "Go to a column" }).focus();
  await quern.choose(data, "Go to a column", "c400");
  await expect(data.getByRole("gridcell", { name: "400" })).toBeInViewport({ ratio: 1 });
  await expect(quern.cell("sort").getByRole("gridcell", { name: "321" })).toBeInViewport({ ratio: 1 });
});

test("the outline of a long notebook follows the reader", async ({ quern, page }) => {
  const cells = Array.from({ length: 60 }, (_, n) => ({ id: `top${n}`, step: "top", count: 100 - n }));
  await quern.open(HOMES, notebook("homes.csv", ...cells));
  await quern.cell("top55").evaluate((cell) => cell.scrollIntoView());
  await expect(page.locator(".outline [aria-current]")).toHaveText("Keep the first 45 rows");
  await expect(page.locator(".outline [aria-current]")).toBeInViewport();
});

test("a chart that changes its kind renames its fields, and keeps the columns that suit", async ({ quern }) => {
  await quern.open(HOMES);
  const chart = await quern.add("box plot");
  await expect(chart.locator(".cell-title")).toHaveText("Box plot: price by side");
  await quern.choose(chart, "Kind", "Histogram");
  await expect(chart.getByRole("combobox", { name: "Number" })).toHaveValue("price");
  await expect(chart).toContainText("Histogram from 60 rows");
});

test("a broken cell says why, and blocks only its dependants", async ({ quern }) => {
  const cells = [
    { id: "sort", step: "sort", keys: [{ column: "gone" }] },
    { id: "below", step: "describe" },
    { id: "apart", step: "describe", input: "data" },
  ];
  await quern.open(HOMES, notebook("homes.csv", ...cells));
  await expect(quern.cell("sort")).toContainText("There is no column “gone”");
  await expect(quern.cell("below")).toHaveAttribute("data-status", "blocked");
  await expect(quern.cell("apart")).toHaveAttribute("data-status", "ok");
  await quern.cell("sort").locator(".cell-title").click();
  await quern.choose(quern.cell("sort"), "Column", "area");
  await expect(quern.cell("below")).toHaveAttribute("data-status", "ok");
});

test("a step added below one that has no result yet still guesses its columns", async ({ quern }) => {
  const unready = { id: "unready", step: "sort", keys: [{ column: "absent" }] };
  await quern.open(file("few.csv", "a,b\n1.5,2.5\n3.5,4.5"), notebook("few.csv", unready));
  await expect((await quern.add("scatter")).locator(".cell-title")).toHaveText("Scatter plot: b against a");
});

test("training shows progress, leaves tables usable, and can be stopped", async ({ quern, page }) => {
  const slow = { id: "slow", step: "model", target: "y", algorithm: "boosting", trees: 5000, folds: 10 };
  await page
    .locator("input[type=file]")
    .setInputFiles([manyRows(200_000), notebook("many.csv", slow, { id: "count", step: "group" })]);
  await expect(quern.cell("slow")).toContainText(/Cross-validating \d+%/);
  await quern.shows(quern.cell("count"), ["200,000"]);
  await quern.cell("slow").getByRole("button", { name: "Stop" }).click();
  await expect(quern.cell("slow").getByRole("button", { name: "Run again" })).toBeVisible();
  await expect(quern.cell("count")).toHaveAttribute("data-status", "ok");
});

test("the threshold slider, a what-if and a prediction for a new file", async ({ quern }) => {
  const sides = { id: "sides", step: "model", target: "side", algorithm: "logistic" };
  await quern.open(
    HOMES,
    notebook("homes.csv", sides, { id: "price", step: "model", target: "price", algorithm: "least_squares" }),
  );
  await quern.cell("sides").getByRole("slider").fill("1");
  await expect(
    quern
      .cell("sides")
      .getByRole("row", { name: /^Recall/ })
      .getByRole("cell")
      .nth(1),
  ).toHaveText("0.0000");
  const whatIf = await quern.add("what if");
  await quern.type(whatIf, "Value", "50");
  await expect(whatIf).toContainText("Predicted: 150");
  await quern.open(file("new.csv", "area,side,rooms\n10,north,1"));
  await quern.shows(await quern.add("predict for new"), ["10,north,1,130"]);
});

test("the Python exports name their gaps first, and each cell shows its code", async ({ quern, page }) => {
  await quern.open(
    HOMES,
    notebook("homes.csv", { id: "dense", step: "dbscan" }, { id: "count", step: "group", by: ["side"] }),
  );
  const dialog = page.getByRole("dialog");
  const download = (name: string) => quern.download(() => dialog.getByRole("button", { name }).click());
  await quern.act(quern.cell("count"), "Show code");
  await expect(dialog).toContainText('data_df.groupby(["side"], dropna=False)');
  await dialog.getByRole("tab", { name: "PySpark" }).click();
  await expect(dialog).toContainText('data_df.groupBy(col("side"))');
  await page.keyboard.press("Escape");
  await quern.menu(page.getByRole("button", { name: "Download", exact: true }), "Python: pandas or PySpark…");
  await expect(dialog).toContainText("MLlib has no DBSCAN");
  const script = await download("Download the script");
  expect([script.name, script.buffer.includes("from pyspark.sql")]).toEqual(["Test.py", true]);
  await dialog.getByRole("tab", { name: "pandas" }).click();
  await expect(dialog).toContainText("pip install pandas");
  const jupyter = await download("Download as a Jupyter notebook");
  expect([jupyter.name, jupyter.buffer.includes("DBSCAN(eps=0.5")]).toEqual(["Test.ipynb", true]);
});
