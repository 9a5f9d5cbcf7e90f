// Runs in the browser: a suite of queries in Quern and in DuckDB-Wasm. Each has its tables in memory first.
import { fetched, startDuckdb, timed, type Measured } from "./measuring.ts";
import { Engine, type Cell } from "./workers.ts";

/** `tables` has each one's columns, as SQL. `check` gives the answer, from a table called `result`. */
export type Suite = { tables: Record<string, string>; queries: { sql: string; check: string }[] };

export async function quernQueries(assets: string, suite: Suite, runs: number): Promise<Measured[]> {
  const [quern, all] = [new Engine(assets, 1), [] as Measured[]];
  const sources = Object.keys(suite.tables).map((id): Cell => ({ id, step: "source", file: `${id}.parquet` }));
  for (const { id } of sources) quern.add(`${id}.parquet`, await fetched(`${id}.parquet`));
  await quern.run([...sources, { id: "ready", step: "sql", query: "SELECT 1" }]);
  for (const { sql, check } of suite.queries) {
    // A setting that no step knows changes the cell's key, so that nothing comes from the cache.
    const cells = (run: number): Cell[] => [...sources, { id: "result", step: "sql", query: sql, run }];
    const times = await timed(runs, (run) => quern.run(cells(run)).then(() => quern.firstRow("result")));
    await quern.run([...cells(runs - 1), { id: "check", step: "sql", query: check }]);
    all.push({ times, answer: (await quern.firstRow("check")).map(Number) });
  }
  quern.close();
  return all;
}

export async function duckdbQueries(suite: Suite, runs: number): Promise<Measured[]> {
  const database = await startDuckdb(Object.keys(suite.tables).map((name) => `${name}.csv`));
  const [connection, all] = [await database.connect(), [] as Measured[]];
  for (const [name, columns] of Object.entries(suite.tables))
    await connection.query(`CREATE TABLE ${name} (${columns}); COPY ${name} FROM '${name}.csv' (HEADER)`);
  for (const { sql, check } of suite.queries) {
    const times = await timed(runs, () => connection.query(sql));
    await connection.query(`CREATE OR REPLACE TABLE result AS ${sql}`);
    all.push({ times, answer: (await connection.query(check)).get(0)!.toArray().map(Number) });
  }
  await database.terminate();
  return all;
}
