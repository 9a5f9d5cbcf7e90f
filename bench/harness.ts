// The browser, the folder of files and the printing that all the benchmarks share.
import { existsSync, mkdtempSync, readdirSync } from "node:fs";
import { tmpdir } from "node:os";
import { chromium, type Page } from "@playwright/test";
import { chromiumPath } from "../tests/browser/browsers.ts";
import { serve } from "../tests/browser/server.ts";

export const RUNS = 5;
export const WATCH_TASKS =
  "longest = 0; new PerformanceObserver((seen) => seen.getEntries().forEach((task) => (longest = Math.max(longest, task.duration)))).observe({ type: 'longtask' })";
/** QUERN_BENCH_FILES names one that keeps its files for the next run. */
export const folder = process.env.QUERN_BENCH_FILES ?? mkdtempSync(`${tmpdir()}/quern-bench-`);
export const assets = `site/${readdirSync("dist").find((name) => /^v\d+$/.test(name))}/`;
export const site = await serve(folder, "/");
// A profile on disk, since a private window would hold large files in memory.
export const browser = await chromium.launchPersistentContext(`${folder}/profile`, {
  executablePath: chromiumPath(),
  viewport: { width: 1280, height: 900 },
});

export const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];
export const whole = (value: number): string => Math.round(value).toLocaleString("en");
export const ratio = (a: number, b: number): string => (a / b).toFixed(2);
export const row = (...cells: string[]): void => console.log(`| ${cells.join(" | ")} |`);

export function heading(title: string, ...names: string[]): void {
  console.log(`\n${title}\n`);
  [names, names.map((_, at) => (at ? "---:" : "---"))].forEach((cells) => row(...cells));
}

export function data(write: (path: string, rows: number) => void, rows: number): string {
  const name = `${write.name}${rows}.csv`;
  if (!existsSync(`${folder}/${name}`)) write(`${folder}/${name}`, rows);
  return name;
}

export async function inPage<T>(path: string, work: (page: Page) => Promise<T>): Promise<T> {
  const page = await browser.newPage();
  page.setDefaultTimeout(600_000);
  const crashed = new Promise<never>((_, fail) => page.on("pageerror", fail));
  await page.goto(site.url + path);
  return Promise.race([work(page), crashed]).finally(() => page.close());
}

/** WebAssembly memory never shrinks, so this is the peak, in megabytes. */
export async function memory(page: Page): Promise<number> {
  const sizes = await Promise.all(
    page.workers().map((worker) => worker.evaluate<number>("wasm_bindgen().then((it) => it.memory.buffer.byteLength)")),
  );
  return sizes.reduce((sum, size) => sum + size, 0) / 1e6;
}
