import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect, file, HOMES, notebook, test, type Given, type Quern } from "./quern.ts";

async function drop(quern: Quern, given: Given): Promise<void> {
  const dataTransfer = await quern.page.evaluateHandle(
    ([name, bytes]) => {
      const data = new DataTransfer();
      data.items.add(new File([new Uint8Array(bytes)], name));
      return data;
    },
    [given.name, [...given.buffer]] as const,
  );
  await quern.page.dispatchEvent("body", "drop", { dataTransfer });
}

test("every format can be dropped, and what is downloaded reads back", async ({ quern }) => {
  await drop(quern, file("plain.csv", "item;kg\n=1+1;-2,5\ntea;3"));
  const files = [
    file("lines.jsonl", '{"item": "=1+1", "kg": -2.5}\n{"item": "tea", "kg": 3}'),
    file("packed.csv.gz", gzipSync("item,kg\n=1+1,-2.5\ntea,3")),
    ...["old.xls", "open.ods", "zipped.zip", "zstd.parquet"].map((name) =>
      file(name, readFileSync(`tests/files/${name}`)),
    ),
    ...["sav", "dta", "sas7bdat", "feather"].map((kind) =>
      file(`${kind}.${kind}`, readFileSync(`tests/files/items.${kind}`)),
    ),
    file("page.xls", "<table><tr><th>item<th>kg<tr><td>=1+1<td>-2.5<tr><td>tea<td>3</table>"),
  ];
  await quern.settled();
  for (const format of ["CSV", "Excel", "JSON", "Parquet"]) {
    const saved = await quern.download(() => quern.act(quern.cell("plain"), `Download as ${format}`));
    files.push({ ...saved, name: saved.name.replace("plain", format.toLowerCase()) });
  }
  for (const each of files) {
    await drop(quern, each);
    await quern.shows(quern.cell(each.name.split(".")[0]), ["=1+1,-2.5", "tea,3.0"]);
  }
  await expect(quern.cell("sav").locator(".table thead")).toContainText("What was bought");
});

test("guesses are overridden in one click, or in the form", async ({ quern }) => {
  await quern.open(file("days.csv", "day,n\n01/02/2024,1.50"));
  const cell = quern.cell("days");
  await cell.getByRole("button", { name: "Read it as 2024-02-01" }).click();
  await quern.shows(cell, ["2024-02-01,1.5"]);
  await cell.locator(".cell-title").click();
  await cell.getByRole("button", { name: "Add to Change one column" }).click();
  await quern.choose(cell, "Column", "n");
  await quern.choose(cell, "Type", "text");
  await quern.shows(cell, ["2024-02-01,1.50"]);
  await quern.choose(cell, "First row holds names", "No");
  await quern.shows(cell, ["day,n"]);
});

test("a pasted table opens, and an image is named for what it is", async ({ quern, page }) => {
  await expect(page.locator(".drop-zone")).toBeVisible();
  await page.evaluate(() => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", "a\tb\n1\t2");
    document.body.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
  });
  await quern.shows(quern.cell("pasted"), ["1,2"]);
  await quern.open(file("photo.csv", readFileSync("site/icon-192.png")));
  await expect(quern.cell("photo")).toContainText("It is a PNG image");
});

test("an absent file is asked for by name, and a replacement reports its changes", async ({ quern }) => {
  await quern.open(notebook("homes.csv", { id: "count", step: "group" }));
  await expect(quern.cell("data")).toContainText("needs the file “homes.csv”");
  await quern.cell("data").locator("input[type=file]").setInputFiles(HOMES);
  await quern.shows(quern.cell("count"), ["60"]);
  await quern.open(file("homes.csv", "side,area,price,age\nnorth,1.5,2,3"));
  await expect(quern.cell("data")).toContainText("Gone: rooms. New: age. Changed type: area (integer to number).");
  await quern.shows(quern.cell("count"), ["1"]);
});
