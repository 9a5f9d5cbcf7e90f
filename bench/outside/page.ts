// Runs in the browser: a workload in Quern and in DuckDB-Wasm. Quern's times end when the result can be shown.
import { fetched, startDuckdb, timed, type Measured } from "../measuring.ts";
import { Engine, type Cell } from "../workers.ts";
import type { Workload } from "./questions.ts";

type Results = Record<string, Measured>;

export async function quernWorkload(assets: string, { files, questions }: Workload, runs: number): Promise<Results> {
  const [quern, all] = [new Engine(assets, 1, 2), {} as Results];
  for (const file of files) quern.add(file, await fetched(`${file}.csv`));
  await quern.run([{ id: "ready", step: "text" }]);
  const measure = async (cells: (run: number) => Cell[], checked: string): Promise<Measured> => {
    const last = cells(0).at(-1)!.id;
    const times = await timed(runs, (run) => quern.run(cells(run)).then(() => quern.firstRow(last)));
    const query = `SELECT count(*), ${checked} FROM input`;
    await quern.run([...cells(runs - 1), { id: "check", step: "sql", input: last, query }]);
    return { times, answer: (await quern.firstRow("check")).map(Number) };
  };
  // A setting that no step knows changes the cell's key, so that nothing comes from the cache.
  const source = (file: string, run = runs - 1): Cell => ({ id: file, step: "source", file, run });
  all.load = await measure((run) => [source(files[0], run)], "sum(v1)");
  const sources = files.map((file) => source(file)).toReversed();
  if (files.length > 1) await quern.run([...sources, { id: "loaded", step: "sql", query: "SELECT 1" }]);
  for (const [name, { steps, checked }] of Object.entries(questions)) {
    const own = (run: number): Cell[] =>
      steps.map((step, at) => ({ ...step, id: `s${at}`, input: at ? `s${at - 1}` : files[0], run }) as unknown as Cell);
    all[name] = await measure((run) => [...sources, ...own(run)], `sum(${checked})`);
  }
  return all;
}

export async function duckdbWorkload({ files, questions, options = "" }: Workload, runs: number): Promise<Results> {
  const database = await startDuckdb(files.map((file) => `${file}.csv`));
  const [connection, all] = [await database.connect(), {} as Results];
  const measure = async (table: string, sql: string, checked: string, count = runs): Promise<Measured> => {
    const times = [];
    for (let run = 0; run < count; run++) {
      await connection.query(`DROP TABLE IF EXISTS "${table}"`);
      times.push(...(await timed(1, () => connection.query(`CREATE TABLE "${table}" AS ${sql}`))));
    }
    const answer = await connection.query(`SELECT count(*), sum(${checked})::DOUBLE FROM "${table}"`);
    return { times, answer: answer.get(0)!.toArray().map(Number) };
  };
  const reading = (file: string): string => `FROM read_csv('${file}.csv'${options})`;
  all.load = await measure(files[0], reading(files[0]), "v1");
  for (const file of files.slice(1)) await measure(file, reading(file), "v2", 1);
  for (const [name, { sql, checked }] of Object.entries(questions)) all[name] = await measure("result", sql, checked);
  await database.terminate();
  return all;
}

/** For the file in the page's picker: the time of its source, and then the time and the answer of each step. */
export async function quernEndings(assets: string, steps: object[]): Promise<{ times: number[]; answers: number[] }> {
  const quern = new Engine(assets, 1, 2);
  quern.add("data", document.querySelector("input")!.files![0]);
  const above: Cell[] = [
    { id: "data", step: "source", file: "data" },
    { id: "worth", step: "formula", name: "worth", formula: "v1 * v3" },
  ];
  const [times, answers] = [[(await quern.run(above)).milliseconds], [] as number[]];
  for (const step of steps) {
    times.push((await quern.run([...above, { ...step, id: "last" } as Cell])).milliseconds);
    answers.push(Number((await quern.firstRow("last")).at(-1)));
  }
  return { times, answers };
}
