import type { Locator } from "@playwright/test";
import { expect, HOMES, manyRows, notebook, test } from "./quern.ts";

async function place(cell: Locator, across: number, down: number): Promise<[number, number]> {
  await cell.locator("canvas").scrollIntoViewIfNeeded();
  await expect
    .poll(() => cell.locator("canvas").evaluate((canvas: HTMLCanvasElement) => canvas.width))
    .toBeGreaterThan(300);
  const box = (await cell.locator("canvas").boundingBox())!;
  return [box.x + box.width * across, box.y + box.height * down];
}

test("hovering shows values, and a clicked bar becomes a filter", async ({ quern, page }) => {
  await quern.open(HOMES, notebook("homes.csv", { id: "bars", step: "chart", x: "side" }));
  const north = await place(quern.cell("bars"), 0.42, 0.7);
  await page.mouse.move(...north);
  await expect(page.getByRole("tooltip")).toContainText("side: north\nCount: 20");
  await page.mouse.click(...north);
  await page.getByRole("menuitem", { name: "Keep only these rows" }).click();
  await expect(quern.cell("filter")).toContainText("60 → 20 rows");
});

test("a million points are drawn as density, zoom by dragging, and the region becomes a filter", async ({
  quern,
  page,
}) => {
  await quern.open(manyRows(1_000_000), notebook("many.csv", { id: "dots", step: "chart", x: "x", y: "y" }));
  const cell = quern.cell("dots");
  await expect(cell).toContainText("1,000,000 rows are gathered into cells");
  await page.mouse.move(...(await place(cell, 0.3, 0.3)));
  await page.mouse.down();
  await page.mouse.move(...(await place(cell, 0.6, 0.6)), { steps: 3 });
  await page.mouse.up();
  await cell.getByRole("button", { name: "Keep only these rows" }).click();
  await expect(quern.cell("filter")).toContainText(/Keep rows where x is between \d+ and \d+ and y is between/);
  await expect(quern.cell("filter")).toContainText(/1,000,000 → 1\d\d,\d{3} rows/);
});

test.describe("on a high-density screen", () => {
  test.use({ deviceScaleFactor: 2 });

  test("a chart is sharp, follows the size and the theme, and downloads", async ({ quern, page }) => {
    await quern.open(HOMES, notebook("homes.csv", { id: "bars", step: "chart", x: "side", heading: "Sides" }));
    const [cell, canvas] = [quern.cell("bars"), quern.cell("bars").locator("canvas")];
    const state = (): Promise<number[]> =>
      canvas.evaluate((it: HTMLCanvasElement) => [
        it.width / it.clientWidth,
        it.getContext("2d")!.getImageData(0, 0, 1, 1).data[0],
      ]);
    await expect.poll(state).toEqual([2, 255]);
    await page.setViewportSize({ width: 800, height: 900 });
    await page.getByRole("button", { name: "Switch between light and dark" }).click();
    await expect.poll(state).toEqual([2, 0x19]);
    await expect(canvas).toHaveAttribute("aria-label", /south 40; north 20/);
    await cell.getByRole("button", { name: "Numbers", exact: true }).click();
    await expect(cell.getByRole("row", { name: "south 40" })).toBeVisible();
    const svg = await quern.download(() => cell.getByRole("button", { name: "Download as SVG" }).click());
    const texts = await page.evaluate(
      (source) =>
        [...new DOMParser().parseFromString(source, "image/svg+xml").querySelectorAll("text")].map((text) =>
          text.textContent?.trim(),
        ),
      String(svg.buffer),
    );
    expect(texts).toEqual(expect.arrayContaining(["Sides", "north", "40"]));
    const png = await quern.download(() => cell.getByRole("button", { name: "Download as PNG" }).click());
    expect([png.name, png.buffer.toString("latin1", 1, 4), png.buffer.readUInt32BE(16) > 1400]).toEqual([
      "Sides.png",
      "PNG",
      true,
    ]);
  });
});
