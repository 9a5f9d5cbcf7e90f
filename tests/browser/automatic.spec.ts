// The automatic model: its provisional results, its settings beside the result, and keeping it.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { expect, file, test, type Given } from "./quern.ts";

function customers(rows: number): Given {
  const line = (n: number): string => {
    const [age, calls] = [20 + ((n * 7919) % 53), (n * 104729) % 11];
    return [
      age,
      calls,
      `it was ${["fine", "slow", "dear"][n % 3]} at till ${n % 97}`,
      age + 4 * calls + ((n * n) % 37) > 85 ? "yes" : "no",
    ].join();
  };
  return file("customers.csv", ["age,calls,note,left", ...Array.from({ length: rows }, (_, n) => line(n))].join("\n"));
}

const model = (settings: object = {}): Given =>
  file(
    "test.quern.json",
    JSON.stringify({
      format: 2,
      title: "Test",
      cells: [
        { id: "data", step: "source", file: "customers.csv" },
        { id: "model", step: "model", target: "left", split: "random", ...settings },
      ],
    }),
  );

test("a provisional result shows while it trains, and it can be stopped", async ({ quern, page }) => {
  await page
    .locator("input[type=file][multiple]")
    .first()
    .setInputFiles([customers(150_000), model()]);
  const cell = quern.cell("model");
  await expect(cell).toContainText(/Provisional: test ROC AUC 0\.\d/);
  await expect(cell).toHaveAttribute("data-status", "running");
  await expect(cell.getByRole("progressbar")).toBeVisible();
  await cell.getByRole("button", { name: "Stop" }).click();
  await expect(cell).toContainText("Stopped");
  await expect(cell).not.toContainText("Provisional");
});

test("costs and a column's role are changed beside the result", async ({ quern }) => {
  await quern.open(customers(900), model());
  const cell = quern.cell("model");
  await cell.getByLabel("A false alarm costs").fill("1");
  await cell.getByLabel("A miss costs").fill("4");
  await expect(cell).toContainText("when its chance is above 20%");
  await cell.getByRole("tab", { name: "Method" }).click();
  await expect(cell.getByRole("row", { name: /^note/ })).toContainText("Free text");
  await cell.getByRole("button", { name: "Add to Take a column in another way" }).click();
  await quern.choose(cell, "Take", "note");
  await quern.choose(cell, "As", "nothing: leave it out");
  await expect(cell.getByRole("row", { name: /^note/ })).toContainText("Left out");
});

test("opening the notebook again trains nothing", async ({ quern, page }) => {
  await quern.open(customers(900), model());
  await quern.saved();
  const summary = await quern.cell("model").locator(".summary").innerText();
  const keys = (): Promise<string> =>
    page.evaluate(async () => {
      const done = <T>(request: IDBRequest<T>) =>
        new Promise<T>((resolve) => request.addEventListener("success", () => resolve(request.result)));
      const database = await done(indexedDB.open("quern"));
      return String(await done(database.transaction("files").objectStore("files").getAllKeys()));
    });
  await expect.poll(keys).toContain("trainings");
  // A task for a trainer is the only message that has no request before it.
  await page.addInitScript(() => {
    const send = Worker.prototype.postMessage;
    Worker.prototype.postMessage = function (this: Worker, message: unknown, ...rest: []) {
      if (Array.isArray(message) && message[0] === null) document.documentElement.dataset.trained = "yes";
      send.call(this, message, ...rest);
    };
  });
  await page.reload();
  await quern.settled();
  await expect(quern.cell("model").locator(".summary")).toHaveText(summary);
  await expect(page.locator("html")).not.toHaveAttribute("data-trained");
  await quern.cell("model").locator(".cell-title").click();
  await quern.choose(quern.cell("model"), "Method", "decision tree");
  await expect(page.locator("html")).toHaveAttribute("data-trained");
});

test("a downloaded model scores alike in the page and on the command line", async ({ quern, page, site }, info) => {
  await quern.open(customers(900), model());
  const saved = await quern.download(() => quern.act(quern.cell("model"), "Download the model"));
  const rows = file("new.csv", "note,calls,age\nit was slow,3,40\nnew words,9,61");
  await quern.saved();
  await page.goto(site.url);
  await quern.open(saved);
  await quern.open(rows);
  const cell = quern.cell("scored");
  await expect(cell).toContainText("2 rows scored for left");
  const inThePage = await quern.download(() => quern.act(cell, "Download as JSON"));

  const paths = [saved, rows].map(({ name, buffer }) => {
    writeFileSync(info.outputPath(name), buffer);
    return info.outputPath(name);
  });
  const { table } = JSON.parse(String(execFileSync("target/release/quern", ["predict", ...paths, "--json"])));
  expect(JSON.parse(String(inThePage.buffer)).map(Object.values)).toEqual(table);

  await quern.open({ ...saved, buffer: saved.buffer.subarray(0, 500) });
  await expect(cell).toContainText("is damaged or cut short");
});
