// Playwright drives only its own build of Firefox, so the installed one is driven by Puppeteer.
import { launch } from "puppeteer-core";
import { firefoxPath } from "./browsers.ts";
import { expect, test } from "./quern.ts";

test("the main job runs in Firefox", async ({ site }) => {
  const browser = await launch({ browser: "firefox", executablePath: firefoxPath() });
  try {
    const page = await browser.newPage();
    const text = (): Promise<string> => page.evaluate(() => document.body.innerText);
    const click = async (label: string): Promise<void> => {
      await (await page.waitForSelector(`button::-p-text(${label})`))!.focus();
      await page.keyboard.press("Enter");
    };
    await page.goto(site.url);
    await (await page.waitForSelector("input[type=file]"))!.uploadFile("examples/data/orders.csv");
    await click("Remove 34 duplicate rows");
    await expect.poll(text).toContain("634 → 600 rows");
    await click("Add a step");
    await (await page.waitForSelector("dialog input"))!.type("train a model\n");
    await expect.poll(text).toContain("On 120 rows that it had not seen");
    await click("Sales by month");
    await expect.poll(text).toContain("Bar chart: sum of Sales by Date");
    await expect.poll(() => page.evaluate(() => document.querySelector("canvas")?.width)).toBeGreaterThan(300);
    await expect.poll(text).toContain("Saved in this browser");
    await page.reload();
    await expect.poll(text).toContain("On 120 rows that it had not seen");
  } finally {
    await browser.close();
  }
});
