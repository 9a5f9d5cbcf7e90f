// Started by scripts/bench. Prints Markdown, and fails if Quern and a peer disagree on an answer.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { resolve } from "node:path";
import { type Locator } from "@playwright/test";
import { build } from "esbuild";
import { writeClasses, writeNumbers, writeTable } from "./data.ts";
import {
  assets,
  browser,
  data,
  folder,
  heading,
  inPage,
  median,
  memory,
  ratio,
  row,
  RUNS,
  site,
  WATCH_TASKS,
  whole,
} from "./harness.ts";
import { huge, loads, native, outside } from "./outside/run.ts";
import type {} from "./page.ts";
import type { Suite } from "./queries.ts";
import { downloadSizes } from "./sizes.ts";

function peer(name: string, path: string, runs: number): { times: number[]; score: number } {
  return JSON.parse(String(execFileSync("python", ["bench/peer.py", name, path, String(runs)])));
}

const quernTables = (rows: number, runs: number) =>
  inPage("", async (page) => ({
    measured: await page.evaluate((given) => window.bench.quernTables(...given), [
      assets,
      data(writeTable, rows),
      runs,
    ] as const),
    megabytes: await memory(page),
  }));

async function tables(): Promise<void> {
  const given = [data(writeTable, 1e6), RUNS] as const;
  const { measured: ours } = await quernTables(1e6, RUNS);
  const duck = await inPage("", (page) => page.evaluate((them) => window.bench.duckdbTables(...them), given));
  const arquero = await inPage("", (page) => page.evaluate((them) => window.bench.arqueroTables(...them), given));
  heading("1M rows × 9 columns, in ms", "Work", "Quern", "With headers", "DuckDB-Wasm", "Arquero", "Quern ÷ DuckDB");
  const logs = [0, 0];
  for (const [name, { times, shown = [], answer }] of Object.entries(ours)) {
    for (const [rows, sum] of [duck[name].answer, arquero[name].answer])
      assert(rows === answer[0] && Math.abs(sum / answer[1] - 1) < 1e-9, `${name} disagrees`);
    const all = [times, shown, duck[name].times, arquero[name].times].map(median);
    [0, 1].forEach((at) => (logs[at] += Math.log(all[at] / all[2]) / Object.keys(ours).length));
    row(name, ...all.map(whole), ratio(all[0], all[2]));
  }
  console.log(
    `\nGeometric mean against DuckDB-Wasm: ${ratio(Math.exp(logs[0]), 1)}; with headers, ${ratio(Math.exp(logs[1]), 1)}.`,
  );
}

async function tpch(): Promise<void> {
  const suite: Suite = JSON.parse(String(execFileSync("python", ["bench/tpch.py", folder])));
  const ours = await inPage("", (page) =>
    page.evaluate((given) => window.bench.quernQueries(...given), [assets, suite, RUNS] as const),
  );
  const duck = await inPage("", (page) =>
    page.evaluate((given) => window.bench.duckdbQueries(...given), [suite, RUNS] as const),
  );
  heading("TPC-H at scale 0.1, in ms", "Query", "Quern", "DuckDB-Wasm", "Quern ÷ DuckDB");
  const ratios = ours.map(({ times, answer }, at) => {
    const [rows, sum] = duck[at].answer;
    assert(rows === answer[0] && Math.abs(sum - answer[1]) <= 1e-9 * Math.abs(sum), `Query ${at + 1} disagrees`);
    const [own, theirs] = [times, duck[at].times].map(median);
    row(String(at + 1), whole(own), whole(theirs), ratio(own, theirs));
    return own / theirs;
  });
  const mean = ratios.reduce((product, each) => product * each) ** (1 / ratios.length);
  console.log(`\nGeometric mean: ${ratio(mean, 1)}; at worst, ${ratio(Math.max(...ratios), 1)}.`);
}

const SETTINGS: Record<string, object> = {
  forest: { depth: 10 },
  tree: { depth: 10 },
  lasso: { alpha: 0.1 },
  elastic_net: { alpha: 0.1 },
  kmeans: { step: "kmeans", k: 8 },
  dbscan: { step: "dbscan" },
  fill_missing: { step: "fill_missing", method: "neighbours" },
};

const quernModel = (name: string, file: string, trainers: number, runs: number) =>
  inPage("", async (page) => {
    const step = { step: "model", target: "y", algorithm: name, ...SETTINGS[name] };
    const all = await page.evaluate((given) => window.bench.quernModel(...given), [
      assets,
      file,
      step,
      trainers,
      runs,
    ] as const);
    const [predicted, cell] = [
      median(all.map((each) => each.untilPredicted)),
      median(all.map((each) => each.milliseconds)),
    ];
    return { predicted, cell, score: all[0].result.metrics[0]?.[1], megabytes: await memory(page) };
  });

async function models(): Promise<void> {
  const withGaps = (path: string, rows: number): void => writeNumbers(path, rows, 0.05);
  const cases: [string, string, string[], number][] = [
    [
      "20,000 × 106",
      data(writeClasses, 25_000),
      ["forest", "boosting", "logistic", "tree", "naive_bayes", "neighbours"],
      3,
    ],
    ["200,000 × 106", data(writeClasses, 250_000), ["forest", "boosting", "logistic"], 3],
    [
      "16,512 × 8",
      data(writeNumbers, 20_640),
      ["least_squares", "ridge", "lasso", "elastic_net", "tree", "forest", "boosting", "neighbours"],
      3,
    ],
    ["20,640 × 9", data(writeNumbers, 20_640), ["kmeans", "dbscan"], 3],
    ["40,000 × 9", data(withGaps, 40_000), ["fill_missing"], 1],
  ];
  heading(
    "Fit, and predict every row, in ms",
    "Model",
    "One worker",
    "Pool",
    "Whole cell, pool",
    "scikit-learn",
    "One ÷ scikit-learn",
    "Score",
    "Its score",
  );
  for (const [shape, file, names, runs] of cases) {
    for (const name of names) {
      const [one, pool] = [await quernModel(name, file, 1, runs), await quernModel(name, file, cpus().length, runs)];
      const theirs = peer(name, `${folder}/${file}`, runs);
      assert.equal(one.score, pool.score);
      // These have no score in common; the tests compare their results.
      const scores = ["naive_bayes", "dbscan", "fill_missing"].includes(name) ? [] : [one.score, theirs.score];
      const margin =
        name === "logistic" ? 1e-4 : name === "kmeans" ? 0.005 * theirs.score : name === "tree" ? 0.01 : 0.005;
      assert(!scores.length || Math.abs(one.score - theirs.score) <= margin, `${name} scores ${scores}`);
      const shown = scores.length ? scores.map((score) => (score > 1 ? whole(score) : score.toFixed(4))) : ["", ""];
      row(
        `${name.replace("_", " ")}, ${shape}`,
        ...[one.predicted, pool.predicted, pool.cell, median(theirs.times)].map(whole),
        ratio(one.predicted, median(theirs.times)),
        ...shown,
      );
    }
  }
}

/** Opens files in the real page, and scrolls its first table to the end. */
function inSite(files: string[]): Promise<{ milliseconds: number; longestTask: number; megabytes: number }> {
  return inPage("site/index.html", async (page) => {
    await page.waitForSelector(".drop-zone");
    await memory(page);
    await page.evaluate(WATCH_TASKS);
    await page.evaluate("addEventListener('change', () => (started = performance.now()), true)");
    await page.setInputFiles("input[type=file]", files);
    const finished = (): number | false =>
      document.querySelector("[data-cell]") !== null &&
      !document.querySelector("[data-status=running], main[aria-busy=true]") &&
      performance.now() - Reflect.get(window, "started");
    const milliseconds = Number(await (await page.waitForFunction(finished, null, { polling: 20 })).jsonValue());
    assert.equal(await page.locator("[data-cell]:not([data-status=ok])").count(), 0);
    for (let step = 1; step <= 40; step++) {
      await page
        .locator(".table")
        .first()
        .evaluate((table, share) => table.scrollTo(0, table.scrollHeight * share), step / 40);
      await page.waitForTimeout(30);
    }
    return { milliseconds, longestTask: await page.evaluate<number>("longest"), megabytes: await memory(page) };
  });
}

const longest = (milliseconds: number): string => (milliseconds ? `${whole(milliseconds)} ms` : "under 50 ms");

async function study(): Promise<void> {
  const income = "../shared/data/income.csv";
  if (!existsSync(income)) return console.log("\nThe income study is skipped: its data is not beside the project.");
  const runs = [];
  for (let run = 0; run < RUNS; run++) runs.push(await inSite(["examples/studies/income.quern.json", income]));
  const [ours, theirs] = [median(runs.map((run) => run.milliseconds)), median(peer("study", income, RUNS).times)];
  console.log(
    `\nThe income study: ${whole(ours)} ms in the page, ${whole(theirs)} ms with pandas and scikit-learn (${ratio(ours, theirs)}).`,
  );
  console.log(`Longest main-thread task: ${longest(Math.max(...runs.map((run) => run.longestTask)))}.`);
}

/** From the drop to the automatic model's first result, and to its last. */
async function first(): Promise<void> {
  const file = data(writeClasses, 20_000);
  const cells = [
    { id: "data", step: "source", file },
    { id: "model", step: "model", target: "y" },
  ];
  writeFileSync(`${folder}/first.quern.json`, JSON.stringify({ format: 2, cells }));
  const runs: number[][] = [];
  for (let run = 0; run < RUNS; run++) {
    await inPage("site/index.html", async (page) => {
      const picker = page.locator("input[type=file][multiple]").first();
      await picker.waitFor({ state: "attached" });
      const start = performance.now();
      await picker.setInputFiles([`${folder}/${file}`, `${folder}/first.quern.json`]);
      const until = async (selector: string): Promise<number> => {
        await page.waitForFunction((wanted) => document.querySelector(wanted), selector);
        return performance.now() - start;
      };
      runs.push([await until(".provisional"), await until("[data-cell=model][data-status=ok]")]);
    });
  }
  const [provisional, final] = [0, 1].map((at) => whole(median(runs.map((run) => run[at]))));
  console.log(`\nThe automatic model on 20,000 rows: a first result in ${provisional} ms, the last in ${final} ms.`);
}

async function large(): Promise<void> {
  heading("Ten times the rows", "Work", "Time ×", "Memory ×");
  const [small, big] = [await quernTables(100_000, RUNS), await quernTables(1e6, RUNS)];
  for (const name of Object.keys(big.measured))
    row(
      name,
      ratio(median(big.measured[name].times), median(small.measured[name].times)),
      ratio(big.megabytes, small.megabytes),
    );
  for (const name of ["least_squares", "logistic", "tree", "forest", "boosting", "kmeans"]) {
    const write = ["least_squares", "kmeans"].includes(name) ? writeNumbers : writeClasses;
    const [few, many] = [
      await quernModel(name, data(write, 25_000), 1, 3),
      await quernModel(name, data(write, 250_000), 1, 3),
    ];
    row(name.replace("_", " "), ratio(many.predicted, few.predicted), ratio(many.megabytes, few.megabytes));
  }
  const file = data(writeTable, 1e7);
  const steps = [
    { step: "source", file },
    { step: "filter", conditions: [{ column: "v3", test: "above", value: "10" }] },
    { step: "sort", keys: [{ column: "v3" }] },
    { step: "group", by: ["id1"], measures: [{ columns: ["v3"] }] },
    { step: "chart", x: "id6", y: "v3" },
  ];
  writeFileSync(
    `${folder}/large.quern.json`,
    JSON.stringify({ format: 1, cells: steps.map((step) => ({ id: step.step, ...step })) }),
  );
  const { milliseconds, longestTask, megabytes } = await inSite([`${folder}/large.quern.json`, `${folder}/${file}`]);
  console.log(
    `\n10M rows loaded, filtered, sorted, grouped and charted in the page: ${whole(milliseconds)} ms, ${whole(megabytes)} MB at the peak.`,
  );
  console.log(`Longest main-thread task: ${longest(longestTask)}.`);
}

/** Each time runs from the key being pressed until its answer shows. */
async function grid(): Promise<void> {
  const file = `${folder}/${data(writeTable, 1e7)}`;
  heading("A table of 10M rows in the page", "Action", "Until it shows, ms", "Longest main-thread task");
  await inPage("site/index.html", async (page) => {
    await page.setInputFiles("input[type=file]", file);
    await page.getByRole("gridcell").first().click();
    await page.evaluate(WATCH_TASKS);
    const time = async (name: string, act: () => Promise<unknown>, sign: Locator): Promise<void> => {
      await page.evaluate("longest = 0");
      const start = performance.now();
      await act();
      await sign.first().waitFor();
      row(name, whole(performance.now() - start), longest(await page.evaluate<number>("longest")));
    };
    const press = (key: string) => () => page.keyboard.press(key);
    const find = (text: string) => () => page.getByRole("searchbox").fill(text);
    await time("Go to the last row", press("Control+ArrowDown"), page.locator('[aria-rowindex="10000001"]'));
    await time("Page up", press("PageUp"), page.locator('[aria-rowindex="9999991"]'));
    await page.keyboard.press("End");
    await time("Sum a column", press("Control+Space"), page.getByText("Count 10,000,000"));
    await time("Sum every cell", press("Control+a"), page.getByText(/Count [2-9]0,000,000/));
    await page.keyboard.press("Control+f");
    await time("Find a text", find("id77"), page.getByText(/^1 of /));
    await time("Next match", press("Enter"), page.getByText(/^2 of /));
    await time("Find a whole number", find("7777"), page.getByText(/^1 of /));
    await page.keyboard.press("Enter");
    await page.getByText(/^2 of /).waitFor();
    await time("Find a decimal", find("77.77"), page.getByText(/^1 of /));
  });
}

async function competition(name: string): Promise<void> {
  const names = ["Series", "Quern's MASE", "AutoETS's", "AutoTheta's", "Quern's sMAPE", "Inside the band", "AutoETS's"];
  heading(`Forecasts of ${name}`, ...names, "Quern, ms", "AutoETS, ms", "Ratio");
  for (const kind of ["yearly", "quarterly", "monthly"]) {
    const printed = execFileSync("python", ["bench/forecast/peers.py", name, kind, `${folder}/series.csv`]);
    const { count, step, seconds, quern, ets, theta } = JSON.parse(String(printed));
    const time = await inPage("", (page) =>
      page.evaluate((given) => window.bench.quernStep(...given), [assets, "series.csv", step] as const),
    );
    row(
      `${whole(count)} ${kind}`,
      ...[quern, ets, theta].map((each) => each.mase.toFixed(3)),
      quern.smape.toFixed(2),
      ...[quern, ets].map((each) => `${(100 * each.inside).toFixed(1)}%`),
      whole(time),
      whole(seconds * 1000),
      ratio(time, seconds * 1000),
    );
  }
}

const forecast = (): Promise<void> => competition("M3");
const m1 = (): Promise<void> => competition("M1");
const tourism = (): Promise<void> => competition("Tourism");

async function sizes(): Promise<void> {
  const { firstScreen, firstTable, allCode } = downloadSizes("dist");
  console.log(
    `\nGzipped: ${whole(firstScreen / 1000)} kB for the first screen, ${whole(firstTable / 1000)} kB to show a CSV, ${whole(allCode / 1000)} kB of code in all.`,
  );
}

try {
  symlinkSync(resolve("dist"), `${folder}/site`);
  symlinkSync(resolve("node_modules/@duckdb/duckdb-wasm/dist"), `${folder}/duckdb`);
  writeFileSync(`${folder}/index.html`, '<!doctype html><script src="page.js"></script>');
  await build({ entryPoints: ["bench/page.ts"], bundle: true, outfile: `${folder}/page.js`, logLevel: "error" });
  console.log(`${cpus().length} cores of ${cpus()[0].model}, Chromium ${browser.browser()?.version()}`);
  const wanted = process.argv.slice(2);
  for (const part of [
    tables,
    outside,
    loads,
    native,
    huge,
    tpch,
    models,
    study,
    first,
    large,
    grid,
    forecast,
    m1,
    tourism,
    sizes,
  ])
    if (!wanted.length || wanted.includes(part.name)) await part();
} finally {
  await browser.close();
  await site.close();
  const own = process.env.QUERN_BENCH_FILES ? ["/site", "/duckdb", "/profile"] : [""];
  for (const name of own) rmSync(folder + name, { recursive: true });
}
