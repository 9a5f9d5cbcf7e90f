// The parts that the table worker fetches on first use.
import { readFileSync } from "node:fs";
import { gzippedSize } from "../../bench/sizes.ts";
import { expect, file, HOMES, notebook, test } from "./quern.ts";

const sample = (name: string) => file(name, readFileSync(`tests/files/${name}`));
const FORMULA = { id: "twice", step: "formula", name: "twice", formula: "price * 2" };

test.describe("with no service worker", () => {
  test.use({ serviceWorkers: "block" });

  test("a CSV needs no part, and each part is fetched when it is first used", async ({ quern, site }) => {
    const parts = (): string[] => site.served.flatMap((name) => /tables-(\w+)_bg/.exec(name)?.[1] ?? []);
    await quern.open(HOMES);
    await quern.shows(quern.cell("homes"), ["north,missing,40,220"]);
    expect(parts()).toEqual([]);
    expect(gzippedSize([...new Set(site.served)].map((name) => `dist/${name}`))).toBeLessThanOrEqual(3_000_000);
    await quern.open(sample("zstd.parquet"));
    await expect.poll(parts).toEqual(["parquet"]);
    await quern.export("Report (HTML)");
    expect(parts()).toEqual(["parquet", "export"]);
  });

  test("a part that cannot be fetched is told, and the other cells run", async ({ quern, context }) => {
    await context.route(/tables-sql/, (route) => route.abort());
    await quern.open(HOMES, notebook("homes.csv", FORMULA));
    await expect(quern.cell("twice")).toContainText("could not be fetched. Check the connection");
    await expect(quern.cell("data")).toContainText("60 rows");
  });
});

test("after one visit, every part works with no network", async ({ quern, page, context, site }) => {
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  await site.close();
  await context.setOffline(true);
  await page.reload();
  const files = [sample("zstd.parquet"), sample("open.ods")];
  const sources = files.map(({ name }) => ({ id: name, step: "source", file: name }));
  await quern.open(HOMES, ...files, notebook("homes.csv", FORMULA, ...sources));
  await expect(page.locator("[data-status=ok]")).toHaveCount(4);
  expect(String((await quern.export("Report (HTML)")).buffer)).toContain("twice");
});

test("a reader that panics costs the table worker nothing, and reads the next file", async ({ quern, page }) => {
  await quern.open(HOMES);
  const workers = page.workers();
  await quern.open(sample("panics.parquet"));
  await expect(quern.cell("panics")).toContainText("crashed its worker's part for Parquet and Arrow files");
  await quern.open(sample("zstd.parquet"));
  await expect(quern.cell("zstd")).toHaveAttribute("data-status", "ok");
  expect(workers).toHaveLength(1);
  expect(page.workers()[0]).toBe(workers[0]);
});
