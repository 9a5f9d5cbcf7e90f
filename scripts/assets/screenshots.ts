// Follows the tutorial in the built site, and writes docs/images. Run: npx tsx scripts/assets/screenshots.ts
import { readFileSync } from "node:fs";
import { chromium } from "@playwright/test";
import { chromiumPath } from "../../tests/browser/browsers.ts";
import { file, Quern } from "../../tests/browser/quern.ts";
import { serve } from "../../tests/browser/server.ts";

const [site, browser] = [await serve("dist"), await chromium.launch({ executablePath: chromiumPath() })];
const page = await browser.newPage({ viewport: { width: 1280, height: 900 } });
const quern = new Quern(page);

async function shoot(name: string, cell: string): Promise<void> {
  await quern.saved();
  await quern.settled();
  await quern.cell(cell).evaluate((element) => element.scrollIntoView());
  await page.waitForTimeout(600);
  await page.screenshot({ path: `docs/images/${name}.png` });
}

await page.goto(site.url);
await quern.open(file("penguins.json", readFileSync("examples/data/penguins.json")));
await shoot("table", "penguins");
await page.getByRole("button", { name: /^Body Mass/ }).click();
await shoot("menu", "penguins");
await page.getByRole("menuitem", { name: "Drop rows missing this" }).click();
await quern.choose(await quern.add("scatter"), "Colour", "Species");
await shoot("chart", "chart");
await page.getByRole("button", { name: "Predict Species" }).click();
await quern.cell("model").locator(".cell-title").click();
await shoot("model", "model");
await page.goto(site.url);
await page.getByRole("button", { name: "Send a dashboard" }).click();
await quern.cell("table").getByRole("table").waitFor();
await shoot("dashboard", "station");
await browser.close();
await site.close();
