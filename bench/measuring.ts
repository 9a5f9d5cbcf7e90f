// Runs in the browser: what the benchmarks have in common.
import * as duckdb from "@duckdb/duckdb-wasm";

/** `answer` is the number of rows and the sum of the column that the work is checked by. */
export type Measured = { times: number[]; shown?: number[]; answer: number[] };

export const fetched = async (name: string): Promise<Blob> => (await fetch(name)).blob();

export async function timed(runs: number, work: (run: number) => unknown): Promise<number[]> {
  const times = [];
  for (let run = 0; run < runs; run++) {
    const start = performance.now();
    await work(run);
    times.push(performance.now() - start);
  }
  return times;
}

export async function startDuckdb(files: string[]): Promise<duckdb.AsyncDuckDB> {
  const database = new duckdb.AsyncDuckDB(new duckdb.VoidLogger(), new Worker("duckdb/duckdb-browser-eh.worker.js"));
  await database.instantiate(new URL("duckdb/duckdb-eh.wasm", location.href).href);
  for (const file of files)
    await database.registerFileBuffer(file, new Uint8Array(await (await fetched(file)).arrayBuffer()));
  return database;
}
