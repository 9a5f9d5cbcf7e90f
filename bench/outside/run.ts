// Work that Quern did not choose: db-benchmark, awkward files, and files that are larger than memory.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { assets, folder, heading, inPage, median, memory, ratio, row, whole } from "../harness.ts";
import { GROUPS, JOINS, LOADS, type Workload } from "./questions.ts";

const RUNS = 3;
const python = (script: string, ...given: string[]): string =>
  String(execFileSync("python", [`bench/outside/${script}.py`, ...given]));
const isClose = (a: number, b: number): boolean => Math.abs(a - b) <= 1e-9 * Math.max(1, Math.abs(b));

/** Each question's name, and its time in Quern and in DuckDB-Wasm. */
async function compared(workload: Workload, runs = RUNS): Promise<[string, number, number][]> {
  python("data", folder, ...workload.files.map((file) => `${file}.csv`));
  const ours = await inPage("", (page) =>
    page.evaluate((given) => window.bench.quernWorkload(...given), [assets, workload, runs] as const),
  );
  const duck = await inPage("", (page) =>
    page.evaluate((given) => window.bench.duckdbWorkload(...given), [workload, runs] as const),
  );
  return Object.entries(ours).map(([name, { times, answer }]) => {
    assert(
      answer.every((value, at) => isClose(value, duck[name].answer[at])),
      `${name} disagrees`,
    );
    return [name, median(times), median(duck[name].times)];
  });
}

export async function outside(): Promise<void> {
  heading("db-benchmark on 10M rows, in ms", "Work", "Quern", "DuckDB-Wasm", "Quern ÷ DuckDB");
  const ratios = [];
  for (const workload of [GROUPS, JOINS]) {
    for (const [name, ours, theirs] of await compared(workload)) {
      row(name === "load" ? `load ${workload.files[0]}.csv` : name, whole(ours), whole(theirs), ratio(ours, theirs));
      ratios.push(ours / theirs);
    }
  }
  const mean = ratios.reduce((product, each) => product * each) ** (1 / ratios.length);
  console.log(`\nGeometric mean: ${ratio(mean, 1)}; at worst, ${ratio(Math.max(...ratios), 1)}.`);
}

export async function loads(): Promise<void> {
  heading("Loading 1M rows, in ms", "File", "Quern", "DuckDB-Wasm", "Quern ÷ DuckDB", "÷ the clean file");
  let clean = 0;
  for (const workload of LOADS) {
    // DuckDB would take its guess from the first rows, and stop at the dollar sign.
    const options = workload.files[0] === "one-dollar" ? ", types = {v3: 'TEXT'}" : workload.options;
    const [[, ours, theirs]] = await compared({ ...workload, options }, 5);
    clean ||= ours;
    row(workload.files[0], whole(ours), whole(theirs), ratio(ours, theirs), ratio(ours, clean));
  }
}

export async function native(): Promise<void> {
  heading("From the command line, in ms", "File", "Quern", "DuckDB on one thread", "Quern ÷ DuckDB");
  for (const file of ["groups.parquet", "groups.jsonl"]) {
    python("data", folder, file);
    const [ours, theirs] = JSON.parse(python("native", `${folder}/${file}`));
    row(file, whole(ours), whole(theirs), ratio(ours, theirs));
  }
}

const measure = (statistic: string, name: string) => ({ statistic, columns: [name] });
/** Each is a step below a formula, with SQL for the number in the last column of its first row. */
const ENDINGS: Record<string, [object, string]> = {
  sums: [
    { step: "group", by: ["id1", "id2"], measures: [measure("mean", "v3"), measure("sum", "worth")] },
    "SELECT sum(v1 * v3) FROM t WHERE id1 = 'id001' AND id2 = 'id001'",
  ],
  medians: [
    { step: "group", by: ["id4", "id5"], measures: [measure("median", "worth")] },
    "SELECT median(v1 * v3) FROM t WHERE id4 = 1 AND id5 = 1",
  ],
  top: [{ step: "top", by: "worth", count: 5 }, "SELECT max(v1 * v3) FROM t"],
  chart: [
    { step: "chart", x: "id1", y: "worth", order: "label", top: 100 },
    "SELECT avg(v1 * v3) FROM t WHERE id1 = 'id001'",
  ],
};

export async function huge(): Promise<void> {
  heading("50M rows in a worker, in s", "File", "Source", ...Object.keys(ENDINGS), "Peak, MB");
  const files = ["huge.csv", "huge.parquet"];
  python("data", folder, ...files);
  for (const file of files) {
    await inPage("", async (page) => {
      await page.evaluate("document.body.innerHTML = '<input type=file>'");
      await page.setInputFiles("input", `${folder}/${file}`);
      const steps = Object.values(ENDINGS).map(([step]) => step);
      const { times, answers } = await page.evaluate((given) => window.bench.quernEndings(...given), [
        assets,
        steps,
      ] as const);
      Object.entries(ENDINGS).forEach(([name, [, sql]], at) => {
        const [[wanted]] = JSON.parse(python("native", `${folder}/huge.parquet`, sql));
        assert(isClose(answers[at], wanted), `${name} is ${answers[at]}, and not ${wanted}`);
      });
      row(file, ...times.map((time) => (time / 1000).toFixed(1)), whole(await memory(page)));
    });
  }
}
