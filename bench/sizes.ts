import { readdirSync, readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";

export function gzippedSize(paths: string[]): number {
  return paths.reduce((sum, path) => sum + gzipSync(readFileSync(path)).length, 0);
}

/** In bytes, gzipped at the usual level. Maps and examples are data, and are not counted. */
export function downloadSizes(site: string): { firstScreen: number; firstTable: number; allCode: number } {
  const code = readdirSync(site, { recursive: true, encoding: "utf8" }).filter((name) =>
    /\.(html|css|js|wasm|svg)$/.test(name),
  );
  const without = (unwanted: RegExp): number =>
    gzippedSize(code.filter((name) => !unwanted.test(name)).map((name) => `${site}/${name}`));
  return {
    firstScreen: without(/tables|worker|parts/),
    firstTable: without(/tables-/),
    allCode: gzippedSize(code.map((name) => `${site}/${name}`)),
  };
}
