// Runs in the browser: the same table work in Quern, DuckDB-Wasm and Arquero, and Quern's models.
import * as aq from "arquero";
import { fetched, startDuckdb, timed, type Measured } from "./measuring.ts";
import { duckdbWorkload, quernEndings, quernWorkload } from "./outside/page.ts";
import { duckdbQueries, quernQueries } from "./queries.ts";
import { Engine, type Cell, type Timed } from "./workers.ts";

type Work = {
  steps: Omit<Cell, "id">[];
  sql: string;
  arquero: (table: aq.ColumnTable) => aq.ColumnTable;
  checked: string;
};

const means = (...by: string[]): Work => ({
  steps: [{ step: "group", by, measures: [{ statistic: "mean", columns: ["v3"], name: "mean" }] }],
  sql: `SELECT ${by}, avg(v3) AS mean FROM t GROUP BY ALL`,
  arquero: (table) => table.groupby(...by).rollup({ mean: aq.op.mean("v3") }),
  checked: "mean",
});

const WORK: Record<string, Work> = {
  "mean by a text key, 100 groups": means("id1"),
  "mean by two text keys": means("id1", "id2"),
  "mean by a text key, 10,000 groups": means("id3"),
  filter: {
    steps: [{ step: "filter", conditions: [{ column: "v3", test: "above", value: "50" }] }],
    sql: "SELECT * FROM t WHERE v3 > 50",
    arquero: (table) => table.filter("d => d.v3 > 50").reify(),
    checked: "v3",
  },
  sort: {
    steps: [{ step: "sort", keys: [{ column: "v3" }] }],
    sql: "SELECT * FROM t ORDER BY v3",
    arquero: (table) => table.orderby("v3").reify(),
    checked: "v3",
  },
  "remove duplicates": {
    steps: [{ step: "remove_duplicates" }],
    sql: "SELECT DISTINCT * FROM t",
    arquero: (table) => table.dedupe().reify(),
    checked: "v3",
  },
  "group, then join back": {
    steps: [...means("id3").steps, { step: "join", other: "step0" }],
    sql: `SELECT * FROM t LEFT JOIN (${means("id3").sql}) USING (id3)`,
    arquero: (table) => table.join_left(means("id3").arquero(table), "id3"),
    checked: "mean",
  },
};

let engine: Engine | undefined;

async function start(assets: string, file: string, trainers: number): Promise<Engine> {
  engine?.close();
  engine = new Engine(assets, trainers);
  engine.add("data", await fetched(file));
  await engine.run([{ id: "ready", step: "text" }]);
  return engine;
}

async function quernTables(assets: string, file: string, runs: number): Promise<Record<string, Measured>> {
  const [quern, all] = [await start(assets, file, 1), {} as Record<string, Measured>];
  // A setting that no step knows changes the cell's key, so that nothing comes from the cache.
  const source = (run: number): Cell => ({ id: "data", step: "source", file: "data", run });
  const measure = async (cells: (run: number) => Cell[], checked: string): Promise<Measured> => {
    const [times, shown, last] = [[] as number[], [] as number[], cells(0).at(-1)!.id];
    for (let run = 0; run < runs; run++) {
      times.push((await quern.run(cells(run))).milliseconds);
      shown.push(times[run] + (await timed(1, () => quern.firstRow(last)))[0]);
    }
    await quern.run([
      ...cells(runs - 1),
      { id: "check", step: "sql", input: last, query: `SELECT count(*), sum(${checked}) FROM input` },
    ]);
    return { times, shown, answer: (await quern.firstRow("check")).map(Number) };
  };
  all.load = await measure((run) => [source(run)], "v3");
  for (const [name, { steps, checked }] of Object.entries(WORK)) {
    all[name] = await measure(
      (run) => [source(runs - 1), ...steps.map((step, at) => ({ ...step, id: `step${at}`, run }) as unknown as Cell)],
      checked,
    );
  }
  return all;
}

async function duckdbTables(file: string, runs: number): Promise<Record<string, Measured>> {
  const database = await startDuckdb([file]);
  const [connection, all] = [await database.connect(), {} as Record<string, Measured>];
  const load = { sql: `SELECT * FROM read_csv('${file}')`, checked: "v3" };
  for (const [name, { sql, checked }] of Object.entries({ load, ...WORK })) {
    const table = name === "load" ? "t" : "result";
    const times = await timed(runs, () => connection.query(`CREATE OR REPLACE TABLE ${table} AS ${sql}`));
    all[name] = {
      times,
      answer: (await connection.query(`SELECT count(*), sum(${checked}) FROM ${table}`)).get(0)!.toArray().map(Number),
    };
  }
  await database.terminate();
  return all;
}

async function arqueroTables(file: string, runs: number): Promise<Record<string, Measured>> {
  const [text, all] = [await (await fetched(file)).text(), {} as Record<string, Measured>];
  let [table, result] = [aq.table({}), aq.table({})];
  const load = { arquero: (_before: aq.ColumnTable) => (table = aq.fromCSV(text)), checked: "v3" };
  for (const [name, { arquero, checked }] of Object.entries({ load, ...WORK })) {
    const times = await timed(runs, () => (result = arquero(table)));
    all[name] = { times, answer: [result.numRows(), Number(result.rollup({ sum: aq.op.sum(checked) }).get("sum", 0))] };
  }
  return all;
}

async function quernModel(
  assets: string,
  file: string,
  step: Omit<Cell, "id">,
  trainers: number,
  runs: number,
): Promise<Timed[]> {
  const [quern, all] = [await start(assets, file, trainers), [] as Timed[]];
  for (let run = 0; run < runs; run++) {
    // Each run has slightly different data, since a task that was done before is not done again.
    const above: Cell[] = [
      { id: "data", step: "source", file: "data" },
      ...(step.step === "model" ? [{ id: "split", step: "split", method: "every_nth" }] : []),
      { id: "nudge", step: "formula", name: "x0", formula: `x0 + ${run}e-9` },
    ];
    await quern.run(above);
    all.push(await quern.run([...above, { ...step, id: "model" } as Cell]));
  }
  return all;
}

/** The milliseconds of one step below a file, with one training worker. */
async function quernStep(assets: string, file: string, step: Cell): Promise<number> {
  const [quern, source] = [await start(assets, file, 1), { id: "data", step: "source", file: "data" }];
  await quern.run([source]);
  return (await quern.run([source, step])).milliseconds;
}

const bench = {
  quernTables,
  duckdbTables,
  arqueroTables,
  quernModel,
  quernStep,
  quernQueries,
  duckdbQueries,
  quernWorkload,
  duckdbWorkload,
  quernEndings,
};
Object.assign(window, { bench });

declare global {
  interface Window {
    bench: typeof bench;
  }
}
