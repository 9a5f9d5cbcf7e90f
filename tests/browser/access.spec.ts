import { violations } from "./axe.ts";
import { expect, HOMES, notebook, test } from "./quern.ts";

const CELLS = [
  { id: "note", step: "text", text: "## Homes" },
  { id: "filter", step: "filter", conditions: [{ column: "side", test: "one_of", values: ["north", "south"] }] },
  { id: "formula", step: "formula", formula: "area * 2" },
  { id: "chart", step: "chart", x: "side" },
  { id: "model", step: "model", target: "side" },
  { id: "broken", step: "describe", columns: ["gone"] },
];

for (const colorScheme of ["light", "dark"] as const) {
  test(`axe finds nothing serious in ${colorScheme}`, async ({ quern, page }) => {
    await page.emulateMedia({ colorScheme });
    await expect(page.locator(".drop-zone")).toBeVisible();
    expect(await violations(page)).toEqual([]);
    await quern.open(HOMES, notebook("homes.csv", ...CELLS));
    for (const id of ["data", "filter", "formula", "chart", "model"]) {
      await quern.cell(id).locator(".cell-title").click();
      if (id === "model") await quern.cell(id).getByRole("textbox", { name: "From", exact: true }).click();
      expect(await violations(page), id).toEqual([]);
    }
    await page.keyboard.press("Control+k");
    await expect(page.getByRole("dialog")).toBeVisible();
    expect(await violations(page)).toEqual([]);
  });
}

test("a notebook is built and rearranged by keyboard alone", async ({ quern, page }) => {
  await quern.open(HOMES);
  const title = (id: string) => quern.cell(id).locator(".cell-title");
  await page.keyboard.press("Control+k");
  await page.keyboard.type("top rows\n");
  await expect(quern.cell("top").getByRole("textbox", { name: "Rows" })).toBeFocused();
  await page.keyboard.press("Control+a");
  await page.keyboard.type("3");
  await expect(quern.cell("top")).toContainText("60 → 3 rows");
  await page.keyboard.press("Escape");
  await expect(title("top")).toBeFocused();
  await expect(title("top")).toHaveCSS("outline-style", "solid");
  await page.keyboard.press("Control+d");
  await expect(title("top_2")).toBeFocused();
  await page.keyboard.press("Alt+ArrowUp");
  await expect(quern.cell("top_2")).toContainText("60 → 3 rows");
  await page.keyboard.press("Delete");
  await expect(title("top")).toBeFocused();
  for (const key of ["Tab", "Enter", "ArrowDown", "Enter"]) await page.keyboard.press(key);
  await expect(title("top_2")).toBeFocused();
  await page.keyboard.press("?");
  await expect(page.getByRole("dialog", { name: "Keyboard shortcuts" })).toBeVisible();
});

for (const width of [375, 768, 1920]) {
  test(`nothing spills sideways at ${width} pixels`, async ({ quern, page }) => {
    await page.setViewportSize({ width, height: 900 });
    await quern.open(HOMES, notebook("homes.csv", ...CELLS));
    for (const id of ["data", "filter", "model"]) {
      await quern.cell(id).locator(".cell-title").click();
      expect(await page.evaluate(() => document.documentElement.scrollWidth), id).toBeLessThanOrEqual(width);
    }
  });
}
