// Times Quern's table kernels beside polars's, in wasm, and weighs what each family of polars's adds to a download.
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { gzipSync } from "node:zlib";

const ROWS = 1_000_000;
const ROUNDS = 5;
const TARGET = resolve("target/kernels");
const FAMILIES: Record<string, string[]> = {
  casts: ["text to numbers", "numbers to text"],
  text: ["upper case, few values", "upper case, all different"],
  series: ["year of a date", "moving mean of 7", "moving mean of 365", "moving mean of seven zeros"],
  frames: ["sum by group", "sort", "join"],
};

type Contest = { quern(job: string): number; polars(job: string): number | undefined };

function built(family: string): { folder: string; gzipped: number } {
  const folder = `${TARGET}/${family || "none"}`;
  const wasm = "wasm32-unknown-unknown";
  const build = ["build", "--release", "--target", wasm, "--target-dir", TARGET, "--features", family];
  execFileSync("cargo", build, { cwd: "bench/polars", stdio: "inherit" });
  execFileSync("wasm-bindgen", ["--target", "nodejs", "--out-dir", folder, `${TARGET}/${wasm}/release/kernels.wasm`]);
  writeFileSync(`${folder}/package.json`, '{ "type": "commonjs" }');
  return { folder, gzipped: gzipSync(readFileSync(`${folder}/kernels_bg.wasm`)).length };
}

function timed(work: () => number | undefined): { ms: number; figure: number } {
  let [ms, figure] = [Infinity, NaN];
  for (let round = 0; round < ROUNDS; round++) {
    const start = performance.now();
    figure = work() ?? NaN;
    ms = Math.min(ms, performance.now() - start);
  }
  return { ms, figure };
}

const without = built("").gzipped;
console.log("| Job | Quern, ms | polars, ms | Same answer | Its family adds, kB |\n| --- | --- | --- | --- | --- |");
for (const [family, jobs] of Object.entries(FAMILIES)) {
  const { folder, gzipped } = built(family);
  const contest: Contest = new (createRequire(import.meta.url)(`${folder}/kernels.js`).Contest)(ROWS);
  for (const job of jobs) {
    const [ours, theirs] = [timed(() => contest.quern(job)), timed(() => contest.polars(job))];
    const agrees = Math.abs(ours.figure - theirs.figure) <= 1e-9 * Math.abs(ours.figure);
    const same = agrees ? "yes" : `no: ${ours.figure} and ${theirs.figure}`;
    const added = Math.round((gzipped - without) / 1000);
    console.log(`| ${job} | ${ours.ms.toFixed(0)} | ${theirs.ms.toFixed(0)} | ${same} | ${added} |`);
  }
}
