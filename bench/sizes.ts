import { readdirSync, readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";

/** In bytes, gzipped at the usual level. Maps and examples are data, and are not counted. */
export function downloadSizes(site: string): { firstScreen: number; allCode: number } {
  const code = readdirSync(site, { recursive: true, encoding: "utf8" }).filter((name) =>
    /\.(html|css|js|wasm|svg)$/.test(name),
  );
  const total = (names: string[]): number =>
    names.reduce((sum, name) => sum + gzipSync(readFileSync(`${site}/${name}`)).length, 0);
  return { firstScreen: total(code.filter((name) => !/tables|trainer|worker/.test(name))), allCode: total(code) };
}
