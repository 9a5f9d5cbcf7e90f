// Offline, updates, storage, crashes and privacy.
import { execFileSync } from "node:child_process";
import { appendFileSync, cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import type { Page } from "@playwright/test";
import { expect, file, HOMES, notebook, Quern, test } from "./quern.ts";

const TOP = { id: "top", step: "top", count: 5 };
const isControlled = (page: Page): Promise<unknown> => page.waitForFunction(() => navigator.serviceWorker.controller);
const assets = (page: Page): Promise<string | null> => page.locator("html").getAttribute("data-assets");

test("after one visit, examples, a model and a map work with no network", async ({ quern, page, context, site }) => {
  await isControlled(page);
  await site.close();
  await context.setOffline(true);
  await page.reload();
  await page.getByRole("button", { name: /Draw a map/ }).click();
  await expect(quern.cell("map")).toContainText("Map of countries from 187 rows");
  const model = await quern.add("train a model");
  await expect(model).toContainText("rows that it had not seen");
  await quern.saved();
  await page.reload();
  await expect(model).toContainText("rows that it had not seen");
});

test("it can be installed as an app", async ({ quern, context }) => {
  await isControlled(quern.page);
  const { installabilityErrors } = await (await context.newCDPSession(quern.page)).send("Page.getInstallabilityErrors");
  expect(installabilityErrors.map((error) => error.errorId).filter((id) => id !== "in-incognito")).toEqual([]);
});

test("a new version is offered, and no page mixes two", async ({ quern, page, context, site }, { outputDir }) => {
  await isControlled(page);
  const [first, other] = [await assets(page), await context.newPage()];
  await other.goto(site.url);
  await quern.open(HOMES, notebook("homes.csv", TOP));

  // A second build, assembled as the first was, with one file changed.
  const built = `dist/${readdirSync("dist").find((name) => /^v\d+$/.test(name))}`;
  mkdirSync(outputDir, { recursive: true });
  readdirSync(built)
    .filter((name) => /^(quern-page|tables)/.test(name))
    .forEach((name) => cpSync(`${built}/${name}`, `${outputDir}/${name}`));
  writeFileSync(
    `${outputDir}/index.html`,
    readFileSync("dist/index.html", "utf8").replaceAll(built.slice(5), "VERSION"),
  );
  appendFileSync(`${outputDir}/tables.js`, "\n// changed");
  execFileSync("scripts/assemble-site", { env: { ...process.env, TRUNK_STAGING_DIR: outputDir } });
  site.folder = outputDir;

  await page.reload();
  await expect(page.getByText("A new version of Quern is ready.")).toBeVisible();
  expect(await assets(page)).toBe(first);
  await page.getByRole("button", { name: "Update now" }).click();
  await expect(page.locator("html")).toHaveAttribute("data-assets", new RegExp(`^(?!${first})`));
  await expect(quern.cell("top")).toContainText("60 → 5 rows");

  // The other tab is still of the first version, which the server no longer has.
  await other.getByRole("button", { name: /Classify and cluster/ }).click();
  await expect(new Quern(other).cell("model")).toContainText("rows that it had not seen");
  for (const each of [page, other]) {
    expect([...new Set(each.workers().map((worker) => worker.url()))]).toEqual([`${await assets(each)}worker.js`]);
  }
});

test("a page killed in mid-edit loses nothing", async ({ quern, page, context }) => {
  await quern.open(HOMES, notebook("homes.csv", TOP));
  await quern.cell("top").locator(".cell-title").click();
  await quern.type(quern.cell("top"), "Rows", "17");
  await quern.saved();
  const [address, crashed] = [page.url(), page.waitForEvent("crash")];
  void (await context.newCDPSession(page)).send("Page.crash").catch(() => "the page cannot answer");
  await crashed;
  const again = await context.newPage();
  await again.goto(address);
  await expect(new Quern(again).cell("top")).toContainText("60 → 17 rows");
});

test("the first screen renames, duplicates and deletes notebooks", async ({ quern, page }) => {
  await quern.open(HOMES);
  await page.getByRole("link", { name: "Quern: all notebooks" }).click();
  await expect(page.getByText(/kB used in this browser/)).toBeVisible();
  page.on("dialog", (dialog) => dialog.accept("Flats"));
  await quern.menu(page.getByRole("button", { name: "Actions for homes" }), "Rename");
  await quern.menu(page.getByRole("button", { name: "Actions for Flats" }), "Duplicate");
  await expect(page.locator(".shelf a")).toHaveText(["Flats (copy)", "Flats"]);
  await quern.menu(page.getByRole("button", { name: "Actions for Flats", exact: true }), "Delete");
  await expect(page.locator(".shelf a")).toHaveText(["Flats (copy)"]);
  await page.locator(".shelf a").click();
  await expect(quern.cell("homes")).toContainText("60 rows");
});

test("with storage full, work goes on and the download is offered", async ({ quern, page, context, site }) => {
  await (
    await context.newCDPSession(page)
  ).send("Storage.overrideQuotaForOrigin", { origin: new URL(site.url).origin, quotaSize: 1 });
  await quern.open(HOMES, notebook("homes.csv", TOP));
  await expect(page.getByRole("alert")).toContainText("storage is full");
  await quern.shows(await quern.add("group"), ["north,2", "south,3"]);
  expect((await quern.download(() => page.getByRole("button", { name: "Download with data" }).click())).name).toBe(
    "Test.quern.zip",
  );
});

test("with storage denied, work goes on", async ({ quern, page }) => {
  await page.addInitScript(() => {
    IDBFactory.prototype.open = () => {
      throw new DOMException("denied", "SecurityError");
    };
  });
  await page.reload();
  await quern.open(HOMES);
  await expect(page.getByRole("alert")).toContainText("storage is blocked");
  await expect(quern.cell("homes")).toContainText("60 rows");
});

test("two tabs never overwrite each other", async ({ quern, page, context }) => {
  await quern.open(HOMES);
  await quern.saved();
  const other = new Quern(await context.newPage());
  await other.page.goto(page.url());
  await other.settled();
  await quern.add("describe");
  await other.add("sort");
  await expect(other.page.getByText("changed or deleted in another tab")).toBeVisible();
  for (const [tab, steps] of [
    [quern, "homes,describe"],
    [other, "homes,sort"],
  ] as const) {
    await tab.saved();
    await tab.page.reload();
    await tab.settled();
    expect(
      await tab.page.locator("[data-status=ok]").evaluateAll((all) => all.map((cell) => cell.dataset.cell).join()),
    ).toBe(steps);
  }
});

/** Fills the browser's storage from a frozen sample. */
async function store(page: Page, sample: string): Promise<void> {
  await expect(page.locator(".drop-zone")).toBeVisible();
  await page.evaluate(
    async (frozen) => {
      const opening = indexedDB.open(frozen.database, frozen.version);
      opening.onupgradeneeded = () =>
        Object.keys(frozen.stores).forEach((name) => opening.result.createObjectStore(name));
      await new Promise((opened) => (opening.onsuccess = opened));
      const writing = opening.result.transaction(Object.keys(frozen.stores), "readwrite");
      for (const [key, text] of Object.entries<string>(frozen.stores.notebooks))
        writing.objectStore("notebooks").put(text, key);
      for (const [key, text] of Object.entries<string>(frozen.stores.files))
        writing.objectStore("files").put(new Blob([text]), key);
      await new Promise((written) => (writing.oncomplete = written));
    },
    JSON.parse(readFileSync(sample, "utf8")),
  );
}

test("what format 2 left in storage still opens", async ({ quern, page, site }) => {
  await store(page, "tests/formats/2/storage.json");
  await page.goto(site.url);
  await page.getByRole("link", { name: "Kept" }).click();
  await quern.shows(quern.cell("total"), ["1,370"]);
  await expect(quern.cell("model")).toContainText("On 12 rows that it had not seen");
  await quern.choose(quern.cell("side"), "side", "south");
  await quern.shows(quern.cell("total"), ["2,800"]);
});

test("what format 1 left in storage still opens", async ({ quern, page, site }) => {
  await store(page, "tests/formats/1/storage.json");
  await page.goto(site.url);
  await page.getByRole("link", { name: "Kept" }).click();
  await quern.shows(quern.cell("data"), ["1,2"]);

  // It stays in format 1 until it is edited, and then only its own cells keep that format's choices.
  const stored = async () => JSON.parse(String((await quern.export("Notebook alone")).buffer));
  expect((await stored()).format).toBe(1);
  await quern.add("describe");
  await quern.saved();
  await page.reload();
  await quern.shows(quern.cell("data"), ["1,2"]);
  const { format, cells } = await stored();
  expect([format, cells[0], cells[1].as_in_format]).toEqual([
    2,
    { id: "data", step: "source", file: "a.csv", as_in_format: 1 },
    undefined,
  ]);
});

test("a notebook moves alone or as a bundle, and a newer format is refused", async ({ quern, page }) => {
  const unknown = file("later.quern.json", readFileSync("tests/formats/1/unknown.quern.json"));
  await quern.open(unknown, file("example.csv", "n\n7"));
  await expect(quern.cell("later")).toContainText("does not know the step");
  expect(String((await quern.export("Notebook alone")).buffer)).toBe(String(unknown.buffer));
  const bundle = await quern.export("Notebook with its data");
  await page.getByRole("link", { name: "Quern: all notebooks" }).click();
  await page.locator(".drop-zone input").setInputFiles(file("new.quern.json", '{"format": 3, "cells": []}'));
  await expect(page.getByRole("status")).toContainText("from a newer Quern");
  await quern.open(bundle);
  await quern.shows(quern.cell("data"), ["7"]);
});

test("a panic names its cell, the rest recovers, and the notebook still opens", async ({ quern, page }) => {
  const guilty = { id: "guilty", step: "source", file: "panics.parquet" };
  await quern.open(
    HOMES,
    file(guilty.file, readFileSync("tests/files/panics.parquet")),
    notebook("homes.csv", guilty, { ...TOP, input: "data" }),
  );
  for (const reopen of [false, true]) {
    if (reopen) await quern.saved().then(() => page.reload());
    await expect(quern.cell("guilty")).toContainText("crashed its worker");
    await quern.shows(quern.cell("top"), ["north,missing,40,220"]);
  }
  await quern.cell("guilty").locator("input[type=file]").setInputFiles(HOMES);
  await expect(quern.cell("guilty")).toContainText("60 rows");
});

test("a training worker that runs out of memory is replaced", async ({ quern, page }) => {
  await quern.open(HOMES, notebook("homes.csv", { id: "model", step: "model", target: "price", algorithm: "tree" }));
  for (const worker of page.workers()) {
    await worker.evaluate(() => {
      if (self.name !== "trainer") return;
      self.onmessage = () => {
        throw new RangeError("Out of memory, on purpose");
      };
    });
  }
  await quern.cell("model").locator(".cell-title").click();
  await quern.type(quern.cell("model"), "Tree depth", "2");
  await expect(quern.cell("model")).toContainText("crashed its worker");
  await expect(quern.cell("data")).toHaveAttribute("data-status", "ok");
  await expect(async () => {
    await quern.cell("model").getByRole("button", { name: "Run again" }).click();
    await expect(quern.cell("model")).toHaveAttribute("data-status", "ok", { timeout: 5000 });
  }).toPass();
});

test("markup stays text in the page and in the report", async ({ quern, page, context }) => {
  const markup = "<img src=x onerror=alert(1)><script>alert(2)</script>";
  const text = {
    id: markup,
    step: "text",
    text: `${markup}\n\n![a](http://127.0.0.1:1/a.png) [b](javascript:alert(3)) **bold**`,
  };
  const chart = { id: "chart", step: "chart", x: markup, title: markup, heading: markup };
  await quern.open(
    file("m.csv", `${markup},n\n${markup}!,1`),
    notebook("m.csv", text, chart, { id: "hidden", step: "describe" }),
  );
  await quern.shows(quern.cell("data"), [`${markup}!,1`]);
  await quern.cell("chart").getByRole("button", { name: "Numbers", exact: true }).click();
  await quern.act(quern.cell("hidden"), "Leave out of the report");
  const report = await context.newPage();
  await report.setContent(String((await quern.export("Report (HTML)")).buffer));
  for (const each of [page, report]) {
    await expect(each.locator("main")).toContainText(markup);
    await expect(each.locator("main :is(img, script, a)")).toHaveCount(0);
    await expect(each.locator("main strong", { hasText: "bold" })).toHaveCount(1);
  }
  await expect(report.locator("svg:visible")).toHaveCount(1);
  await expect(report.locator("body")).not.toContainText("Describe");
});

test("a download that follows an edit at once includes it", async ({ quern, page }) => {
  await quern.open(HOMES, notebook("homes.csv", TOP));
  await page.getByRole("button", { name: "Download", exact: true }).click();
  const report = await quern.download(() =>
    page.getByRole("menuitem", { name: "Report (HTML)" }).evaluate((item: HTMLElement) => {
      const title = document.querySelector<HTMLInputElement>(".notebook-title")!;
      title.value = "Just typed";
      title.dispatchEvent(new Event("input", { bubbles: true }));
      item.click();
    }),
  );
  expect(String(report.buffer)).toContain("<h1>Just typed</h1>");
});

test("the security policy confines the page to its own origin", async ({ page, site }) => {
  await page.goto(site.url);
  // The same test server under another name is another origin.
  const blocked = await page.evaluate(
    (elsewhere) => {
      void fetch(elsewhere, { mode: "no-cors" }).catch(() => "refused");
      return new Promise((seen) =>
        document.addEventListener("securitypolicyviolation", (event) => seen(event.effectiveDirective)),
      );
    },
    site.url.replace("127.0.0.1", "localhost"),
  );
  expect(blocked).toBe("connect-src");
});
