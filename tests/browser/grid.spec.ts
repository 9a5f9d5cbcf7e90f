import { AxeBuilder } from "@axe-core/playwright";
import type { Locator, Page } from "@playwright/test";
import { expect, file, manyRows, test } from "./quern.ts";

const ORDERS = [
  "Order ID,Product,Quantity Ordered,Price Each,Order Date,Purchase Address",
  ...Array.from({ length: 300 }, (_, n) =>
    [
      141234 + n,
      ["iPhone", "Bose SoundSport Headphones", "=cmd"][n % 3],
      1 + (n % 2),
      [700, 14.95, 1700][n % 3],
      `2019-0${[1, 2, 4][n % 3]}-22 21:25`,
      `"${n} Adams St, San Francisco, CA 94016"`,
    ].join(),
  ),
].join("\n");
const SALES = file("sales.csv", ORDERS);
const WIDE = file(
  "wide.csv",
  [0, 1, 2].map((row) => Array.from({ length: 60 }, (_, at) => (row ? row * 1000 + at : `c${at}`)).join()).join("\n"),
);

const at = (cell: Locator, row: number, column: number): Locator =>
  cell.locator(`[aria-rowindex="${row + 1}"] [role=gridcell][aria-colindex="${column + 1}"]`);
const header = (cell: Locator, name: string): Locator => cell.getByRole("button", { name: new RegExp(`^${name}\\b`) });
const clipboard = (page: Page): Promise<string> => page.evaluate(() => navigator.clipboard.readText());

test("six columns fit, each in one format, and ids have no separators", async ({ quern, page }) => {
  await quern.open(SALES);
  const sales = quern.cell("sales");
  await expect(at(sales, 2, 6)).toBeInViewport({ ratio: 0.98 });
  await expect(sales.getByRole("button", { name: "Later columns" })).toHaveCount(0);
  await expect(sales.locator("tbody tr").first().getByRole("gridcell")).toContainText([
    "141234",
    "iPhone",
    "1",
    "700.00",
  ]);
  await expect(at(sales, 3, 4)).toHaveText("1,700.00");
  await expect(sales.getByRole("grid")).toHaveAttribute("aria-rowcount", "301");

  await quern.menu(header(sales, "Price Each"), "Sum and mean");
  await quern.shows(quern.cell("group"), ["300,241,495,804.98"]);
  await at(sales, 1, 1).click();
  await sales.getByRole("button", { name: "Find" }).click();
  await page.keyboard.type("iph");
  await expect(sales).toContainText("1 of 100");
  expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);
});

test("a table of one row has no histograms", async ({ quern }) => {
  await quern.open(file("one.csv", "a,b\n1,x"));
  await quern.shows(quern.cell("one"), ["1,x"]);
  await expect(quern.cell("one").locator("thead svg")).toHaveCount(0);
});

test("cells are selected by mouse and by keys, summed, and copied", async ({ quern, page, context }) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await quern.open(SALES);
  const sales = quern.cell("sales");
  await at(sales, 1, 4).hover();
  await page.mouse.down();
  await at(sales, 2, 4).hover();
  await page.mouse.up();
  await expect(sales).toContainText("Count 2 · Sum 714.95 · Mean 357.475");
  await page.keyboard.press("Shift+ArrowDown");
  await page.keyboard.press("Shift+ArrowLeft");
  await page.keyboard.press("Shift+ArrowLeft");
  await expect(sales.getByRole("gridcell", { selected: true })).toHaveCount(9);
  await page.keyboard.press("Control+c");
  await expect.poll(() => clipboard(page)).toBe("iPhone\t1\t700\nBose SoundSport Headphones\t2\t14.95\n'=cmd\t1\t1700");

  await quern.menu(header(sales, "Quantity Ordered"), "Select column");
  await expect(sales).toContainText("Count 300 · Sum 450 · Mean 1.5");
  await sales.getByRole("button", { name: "Copy" }).click();
  await expect
    .poll(async () => (await clipboard(page)).split("\n").slice(0, 3))
    .toEqual(["Quantity Ordered", "1", "2"]);

  await at(sales, 1, 1).click();
  await page.keyboard.press("Control+End");
  await expect(at(sales, 300, 6)).toHaveAttribute("aria-selected", "true");
  await page.keyboard.press("Alt+ArrowDown");
  await expect(page.getByRole("menu", { name: "Purchase Address" })).toBeVisible();
});

test("a drag past the edge scrolls on", async ({ quern, page }) => {
  await quern.open(SALES);
  const sales = quern.cell("sales");
  await at(sales, 1, 3).hover();
  await page.mouse.down();
  const last = (await at(sales, 10, 3).boundingBox())!;
  await page.mouse.move(last.x + 20, last.y + 70);
  await expect(at(sales, 300, 3)).toHaveAttribute("aria-selected", "true");
  await page.mouse.up();
  await expect(sales).toContainText("Count 300 · Sum 450");
});

test("a search covers every row of a million, and goes from match to match", async ({ quern, page }) => {
  await quern.open(manyRows(1_000_000));
  const many = quern.cell("many");
  await many.getByRole("button", { name: "Find" }).click();
  await many.getByRole("searchbox").fill("98,765");
  await expect(many).toContainText("1 of 20");
  await expect(many.getByRole("gridcell", { selected: true })).toHaveText("98,765");
  await page.keyboard.press("Shift+Enter");
  await expect(many).toContainText("20 of 20");
  await expect(many.getByRole("gridcell", { selected: true })).toHaveText("998,765");
  await page.keyboard.press("Escape");
  for (let row = 0; row < 9; row++) await page.keyboard.press("ArrowDown");
  await expect(many.getByRole("gridcell", { selected: true })).toHaveText("998,774");
  await page.keyboard.press("Control+f");
  await many.getByRole("searchbox").fill("nowhere");
  await expect(many).toContainText("No match");
});

test("edits collect in one step, reach the steps below, and follow their rows", async ({ quern, page }) => {
  await quern.open(file("stock.csv", "item,kg\ntea,1\nrice,2\nsalt,3"));
  await quern.menu(header(quern.cell("stock"), "kg"), "Sum and mean");
  await at(quern.cell("stock"), 1, 2).dblclick();
  await page.keyboard.type("much\n");
  await expect(page.getByText("“much” does not fit “kg”")).toBeVisible();
  await page.getByRole("textbox", { name: "kg in row 1" }).fill("10.5");
  await page.keyboard.press("Enter");
  const edits = quern.cell("edit_cells");
  await expect(edits.getByRole("grid")).toBeFocused();
  await quern.shows(edits, ["tea,10.5", "rice,2.0"]);
  await page.keyboard.type("20\n");
  await expect(edits).toContainText("Edit 2 cells");
  await quern.shows(quern.cell("group"), ["3,33.5,11.17"]);
  await page.keyboard.press("Delete");
  await quern.shows(edits, ["tea,10.5", "rice,20.0", "salt,missing"]);
  await page.keyboard.press("Control+z");
  await quern.shows(edits, ["tea,10.5", "rice,20.0", "salt,3.0"]);

  await quern.cell("stock").locator(".cell-title").click();
  await quern.cell("stock").locator("input[type=file]").setInputFiles(file("new.csv", "item,kg\noil,9\ntea,1\nrice,5"));
  await quern.shows(edits, ["oil,9.0", "tea,10.5", "rice,5.0"]);
  await expect(edits.locator(".warning")).toContainText("1 edit held back: kg in row 2 (item rice)");
});

test("widths and pins are kept, and a table can fill the window", async ({ quern, page }) => {
  await quern.open(WIDE, SALES);
  const [wide, sales] = [quern.cell("wide"), quern.cell("sales")];
  const edge = (await wide.getByRole("columnheader", { name: /^c1\b/ }).boundingBox())!;
  await page.mouse.move(edge.x + edge.width - 3, edge.y + 20);
  await page.mouse.down();
  await page.mouse.move(edge.x + 247, edge.y + 20);
  await page.mouse.up();
  await quern.menu(header(wide, "c1"), "Pin column");
  await quern.saved();
  await page.reload();
  await quern.settled();
  await wide.getByRole("combobox", { name: "Go to a column" }).focus();
  await quern.choose(wide, "Go to a column", "c40");
  await expect(at(wide, 1, 41)).toBeInViewport({ ratio: 0.98 });
  const [pinned, next] = [(await at(wide, 1, 2).boundingBox())!, (await at(wide, 1, 41).boundingBox())!];
  expect(Math.abs(pinned.width - 250)).toBeLessThan(2);
  expect(Math.abs(pinned.x + pinned.width - next.x)).toBeLessThan(30);

  await sales.getByRole("button", { name: "Fill the window" }).click();
  await expect(at(sales, 24, 1)).toBeInViewport({ ratio: 1 });
  await page.keyboard.press("Escape");
  await expect(at(sales, 24, 1)).toHaveCount(0);
});

test("a second sort from a header changes the first", async ({ quern, page }) => {
  await quern.open(file("t.csv", "a,b\n1,y\n2,x\n3,y"));
  await quern.menu(header(quern.cell("t"), "a"), "Sort descending");
  await quern.menu(header(quern.cell("sort"), "b"), "Sort ascending");
  await quern.shows(quern.cell("sort"), ["2,x", "3,y", "1,y"]);
  await expect(page.locator("[data-cell]")).toHaveCount(2);
});
