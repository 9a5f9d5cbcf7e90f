import { downloadSizes } from "../../bench/sizes.ts";
import { expect, test } from "./quern.ts";

test("the downloads stay within their budgets", () => {
  const { firstScreen, firstTable, allCode } = downloadSizes("dist");
  expect(firstScreen).toBeLessThanOrEqual(1_000_000);
  expect(firstTable).toBeLessThanOrEqual(3_000_000);
  expect(allCode).toBeLessThanOrEqual(7_000_000);
});

test("the first screen does not wait for the engine", async ({ browser, site }) => {
  const context = await browser.newContext({ serviceWorkers: "block" });
  await context.route(/worker\.js|tables/, () => "never answered");
  const page = await context.newPage();
  await page.goto(site.url);
  await expect(page.getByText("Drop a file here")).toBeVisible();
  await context.close();
});
