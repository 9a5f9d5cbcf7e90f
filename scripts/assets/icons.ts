// Writes the app's PNG icons from site/icon.svg. Run: npx tsx scripts/assets/icons.ts
import { readFileSync } from "node:fs";
import { chromium } from "@playwright/test";
import { chromiumPath } from "../../tests/browser/browsers.ts";

const browser = await chromium.launch({ executablePath: chromiumPath() });
for (const size of [192, 512]) {
  const page = await browser.newPage({ viewport: { width: size, height: size } });
  await page.setContent(`<body style="margin:0;overflow:hidden">${readFileSync("site/icon.svg", "utf8")}`);
  await page.screenshot({ path: `site/icon-${size}.png`, omitBackground: true });
}
await browser.close();
