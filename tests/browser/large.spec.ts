// A file that is too large to hold or to store is sampled, summed in full, and asked for again.
import { appendFileSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { expect, test } from "./quern.ts";

const [BLOCKS, BLOCK_ROWS] = [510, 10_000];

function writeSales(path: string): void {
  const remark = "a long remark ".repeat(14).trim();
  const rows = Array.from({ length: BLOCK_ROWS }, (_, n) => `${n % 4 ? "south" : "north"},${n % 100},${remark}\n`);
  const block = Buffer.from(rows.join(""));
  writeFileSync(path, "side,units,remark\n");
  for (let done = 0; done < BLOCKS; done++) appendFileSync(path, block);
  appendFileSync(path, "west,1,the last row\n");
}

test("a file of over 1 GB is sampled, counted in full, and asked for again", async ({ quern, page }, { outputDir }) => {
  test.slow();
  mkdirSync(outputDir, { recursive: true });
  const path = `${outputDir}/sales.csv`;
  writeSales(path);
  try {
    await page.locator("input[type=file]").setInputFiles(path);
    await quern.settled();
    await expect(quern.cell("sales")).toContainText("a sample of 1,000,000 of the file's 5,100,001 rows");
    await expect(page.locator(".notice")).toContainText("too large to keep in this browser");

    const counts = await quern.add("count values");
    await expect(counts).toContainText("From all 5,100,001 rows");
    await expect(counts.locator(".table tbody tr")).toContainText([/south3,825,000/, /north1,275,000/, /west1/]);
    const sorted = await quern.onMainTable("sort rows");
    await expect(sorted).toContainText("Sample:");
    await quern.saved();

    await page.reload();
    await expect(quern.cell("sales")).toHaveAttribute("data-status", "error");
    await quern.cell("sales").locator("input[type=file]").first().setInputFiles(path);
    await expect(counts).toContainText("From all 5,100,001 rows", { timeout: 120_000 });
  } finally {
    rmSync(path);
  }
});
