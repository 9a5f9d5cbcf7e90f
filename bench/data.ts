// Seeded tables to measure with.
import { appendFileSync, writeFileSync } from "node:fs";

/** Mulberry32. */
function dice(seed: number): () => number {
  return () => {
    seed = (seed + 0x6d2b79f5) | 0;
    let mixed = Math.imul(seed ^ (seed >>> 15), 1 | seed);
    mixed = (mixed + Math.imul(mixed ^ (mixed >>> 7), 61 | mixed)) ^ mixed;
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
}

function write(path: string, header: string, rows: number, row: (random: () => number) => string): void {
  const random = dice(1);
  writeFileSync(path, `${header}\n`);
  for (let done = 0; done < rows; done += 100_000) {
    appendFileSync(path, Array.from({ length: Math.min(100_000, rows - done) }, () => `${row(random)}\n`).join(""));
  }
}

const bell = (random: () => number): number => (random() + random() + random() + random() - 2) * 1.73;

/** Three text keys, five whole numbers and a decimal. One row in fifty repeats the one before. */
export function writeTable(path: string, rows: number): void {
  let last = "";
  write(path, "id1,id2,id3,id4,id5,id6,v1,v2,v3", rows, (random) => {
    const upTo = (most: number): number => 1 + Math.floor(random() * most);
    const keys = [`id${upTo(100)}`, `id${upTo(100)}`, `id${upTo(10_000)}`, upTo(100), upTo(100), upTo(10_000)];
    if (!last || random() > 0.02) last = [...keys, upTo(5), upTo(15), (random() * 100).toFixed(4)].join();
    return last;
  });
}

/** The income study's shape: 5 numbers and 8 skewed categories, 106 columns once one-hot encoded. */
export function writeClasses(path: string, rows: number): void {
  const levels = [9, 16, 7, 15, 6, 5, 2, 41];
  write(path, "x0,x1,x2,x3,x4,c0,c1,c2,c3,c4,c5,c6,c7,y", rows, (random) => {
    const x = [
      40 + 13 * bell(random),
      10 + 2.5 * bell(random),
      random() < 0.1 ? 20_000 * random() : 0,
      random() < 0.05 ? 3000 * random() : 0,
      40 + 12 * bell(random),
    ].map(Math.round);
    const c = levels.map((count) => Math.floor(count * random() ** 2));
    const score =
      -2 +
      (x[0] - 40) / 14 -
      ((x[0] - 45) / 22) ** 2 +
      (x[1] - 10) / 3 +
      x[2] / 4000 +
      2 * Number(c[2] === 0) +
      Math.sin(c[3]) +
      0.5 * Math.cos(c[0] * c[6]);
    return [...x, ...c.map((level) => `k${level}`), random() < 1 / (1 + Math.exp(-score)) ? "yes" : "no"].join();
  });
}

/** The California study's shape. With `gaps`, that share of the features is missing. */
export function writeNumbers(path: string, rows: number, gaps = 0): void {
  write(path, "x0,x1,x2,x3,x4,x5,x6,x7,y", rows, (random) => {
    const [shared, blob] = [bell(random), Math.floor(random() * 4)];
    const x = Array.from(
      { length: 8 },
      (_, at) => shared * (at % 2) + bell(random) * 0.6 + ((blob >> (at % 2)) & 1) * 2,
    );
    const y = 2 * x[0] - x[1] + x[2] * x[3] * 0.5 + bell(random);
    return [...x.map((value) => (random() < gaps ? "" : value.toFixed(4))), y.toFixed(4)].join();
  });
}
