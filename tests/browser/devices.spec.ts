// Fingers, input methods, and the limits of a worker and of a canvas.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, file, HOMES, notebook, test } from "./quern.ts";

test.describe("by touch", () => {
  test.use({ hasTouch: true, isMobile: true, viewport: { width: 390, height: 800 } });

  test("a tap shows a chart's value, and a second one filters", async ({ quern, page }) => {
    await quern.open(HOMES, notebook("homes.csv", { id: "chart", step: "chart", x: "side" }));
    const canvas = quern.cell("chart").locator("canvas");
    const position = { x: 130, y: 200 };
    await expect(async () => {
      await canvas.tap({ position });
      await expect(page.getByRole("tooltip")).toContainText("Count: 40", { timeout: 1000 });
    }).toPass();
    await expect(page.getByRole("menu")).toHaveCount(0);
    await quern.cell("chart").locator(".summary").tap();
    await expect(page.getByRole("tooltip")).toHaveCount(0);
    await canvas.tap({ position });
    await canvas.tap({ position });
    await page.getByRole("menuitem", { name: "Keep only these rows" }).tap();
    await expect(quern.cell("filter")).toContainText("60 → 40 rows");
  });

  test("the buttons that insert a step can be seen", async ({ quern, page }) => {
    await quern.open(HOMES, notebook("homes.csv", { id: "note", step: "text", text: "A note" }));
    await expect(page.getByRole("button", { name: "Insert a step here" }).last()).toHaveCSS("opacity", "1");
    await expect(quern.cell("note").locator(".cell-header")).toHaveCSS("opacity", "1");
  });
});

test("while an input method composes, Escape and Enter are its own", async ({ quern, page, context }) => {
  await quern.open(HOMES);
  await page.getByRole("button", { name: "Add a step" }).click();
  const session = await context.newCDPSession(page);
  for (const key of ["Escape", "Enter"]) {
    await session.send("Input.imeSetComposition", { text: "s", selectionStart: 1, selectionEnd: 1 });
    await page.keyboard.press(key);
    await expect(page.getByRole("dialog")).toBeVisible();
  }
  await session.send("Input.insertText", { text: "sort" });
  await page.keyboard.press("Escape");
  await expect(page.getByRole("dialog")).toBeHidden();
  await expect(page.locator("[data-cell]")).toHaveCount(1);
});

test.describe("on a dense screen", () => {
  test.use({ deviceScaleFactor: 3 });

  test("a chart too large for a canvas is drawn with fewer pixels", async ({ quern }) => {
    const rows = Array.from(
      { length: 9600 },
      (_, n) => `item ${n % 200},c${Math.floor(n / 200) % 4},p${Math.floor(n / 800)}`,
    );
    const settings = { kind: "bar", x: "item", top: 200, direction: "horizontal", colour: "colour", facet: "panel" };
    const tall = notebook("items.csv", { id: "chart", step: "chart", ...settings });
    await quern.open(file("items.csv", `item,colour,panel\n${rows.join("\n")}`), tall);
    const canvas = quern.cell("chart").locator("canvas");
    const isDrawn = (own: HTMLCanvasElement): boolean =>
      new Set(new Uint32Array(own.getContext("2d")!.getImageData(0, 0, own.width, own.height).data.buffer)).size > 5;
    await expect.poll(() => canvas.evaluate((own) => own.clientHeight * 3)).toBeGreaterThan(65_535);
    expect(await canvas.evaluate(isDrawn)).toBe(true);
    const picture = await quern.download(() => quern.page.getByRole("button", { name: "Download as PNG" }).click());
    expect(picture.buffer.readUInt32BE(20)).toBeLessThanOrEqual(16_384);
  });
});

test("in a worker too, an oversized input gets a refusal or an answer", async ({ quern, page, site }, info) => {
  test.setTimeout(400_000);
  execFileSync("python3", ["tests/oversized.py", info.outputDir]);
  for (const { notebook: path, data, expected } of JSON.parse(readFileSync(info.outputPath("cases.json"), "utf8"))) {
    await page.goto(site.url);
    await page.locator(".drop-zone input").setInputFiles([path, data]);
    const words = typeof expected === "string" ? expected : `${expected.toLocaleString("en")} row`;
    await expect.soft(quern.cell("last"), path).toContainText(words);
    await expect.soft(quern.cell("last"), path).not.toContainText("crashed");
    if (path.includes("deepest")) {
      await quern.menu(page.getByRole("button", { name: "Download", exact: true }), "Python: pandas or PySpark…");
      await expect.soft(page.getByRole("button", { name: "Download the script" }), path).toBeVisible();
    }
    await quern.saved();
  }
});
