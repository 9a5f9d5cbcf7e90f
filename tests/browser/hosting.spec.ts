// Other hosts than GitHub Pages, and an update from the last release.
import { existsSync } from "node:fs";
import type { Page } from "@playwright/test";
import { expect, HOMES, notebook, Quern, test } from "./quern.ts";
import { serve } from "./server.ts";

const RELEASE = process.env.QUERN_RELEASE_SITE ?? "";
const isControlled = (page: Page): Promise<unknown> => page.waitForFunction(() => navigator.serviceWorker.controller);

test("on a host that redirects index.html, later visits work, offline too", async ({ page, site, context }) => {
  site.redirects = true;
  await page.goto(site.url);
  await isControlled(page);
  await context.setOffline(true);
  for (const address of [site.url, `${site.url}index.html`]) {
    await page.goto(address);
    await expect(page.locator(".drop-zone")).toBeVisible();
  }
});

test("at an origin's root, other apps are left alone", async ({ page }) => {
  const site = await serve("dist", "/");
  site.others = { "other/app.html": "<title>Other</title>", "other/worker.js": "postMessage(eval('6 * 7'))" };
  await page.goto(site.url);
  await isControlled(page);
  const response = await page.goto(`${site.url}other/app.html`);
  expect(response?.fromServiceWorker()).toBe(false);
  const answer = await page.evaluate(async () => {
    await (await caches.open("other")).put("/other/worker.js", new Response("postMessage('stale')"));
    const worker = new Worker("worker.js");
    return new Promise((heard) => {
      worker.addEventListener("message", (event) => heard(event.data));
      worker.addEventListener("error", (event) => heard(event.message));
    });
  });
  expect(answer).toBe(42);
  await site.close();
});

test("the last release updates to this one, with its notebooks", async ({ page, site }) => {
  test.skip(!existsSync(RELEASE), "`scripts/test update` builds the release, and runs this");
  site.folder = RELEASE;
  await page.goto(site.url);
  await isControlled(page);
  const quern = new Quern(page);
  const summaries = (): Promise<string[]> => page.locator("[data-cell] .summary").allTextContents();
  const stored = new Map<string, string[]>();
  const examples = [/Clean a messy table/, /Draw a map/, /Predict a number/, /Classify and cluster/];
  for (const example of [...examples, undefined]) {
    await page.goto(site.url);
    if (example) await page.getByRole("button", { name: example }).click();
    else await quern.open(HOMES, notebook("homes.csv", { id: "top", step: "top", count: 5 }));
    await quern.settled();
    await quern.saved();
    stored.set(page.url(), await summaries());
  }
  const before = await page.locator("html").getAttribute("data-assets");

  site.folder = "dist";
  await page.reload();
  await page.getByRole("button", { name: "Update now" }).click();
  await expect(page.locator("html")).toHaveAttribute("data-assets", new RegExp(`^(?!${before})`));
  await site.close();
  for (const [address, expected] of stored) {
    await page.goto(site.url);
    await page.goto(address);
    await quern.settled();
    await expect(page.locator("[data-status=error], [data-status=blocked]")).toHaveCount(0);
    const figures = (all: string[]): string[] => all.map((text) => text.match(/[\d.,]*\d/)?.[0] ?? "");
    await expect.poll(async () => figures(await summaries())).toEqual(figures(expected));
  }
  await quern.add("describe");
  await quern.saved();
});
