// Saved work survives edits on disk, a full store, a cleared one, and a page that dies.
import { mkdirSync, writeFileSync } from "node:fs";
import { expect, file, HOMES, manyRows, notebook, Quern, test } from "./quern.ts";

test("a file that is edited on disk breaks nothing, and can be read again", async ({ quern, page }, { outputDir }) => {
  mkdirSync(outputDir, { recursive: true });
  const path = `${outputDir}/live.csv`;
  writeFileSync(path, "n\n1\n2");
  await page.locator("input[type=file]").setInputFiles(path);
  await quern.saved();
  writeFileSync(path, "n\n7\n8\n9");
  await quern.cell("live").locator(".cell-title").click();
  await quern.choose(quern.cell("live"), "First row holds names", "No");
  await quern.shows(quern.cell("live"), ["n", "1", "2"]);

  await page.evaluate(() => window.dispatchEvent(new Event("focus")));
  await expect(page.getByRole("alert")).toContainText("“live.csv” has changed on disk");
  await page.getByLabel("Read it again").setInputFiles(path);
  await quern.shows(quern.cell("live"), ["n", "7", "8", "9"]);
  await expect(page.getByRole("alert")).toHaveCount(0);
});

test("of two files that are dropped one after the other, the later stays", async ({ quern, page }) => {
  await quern.open(HOMES);
  const busy = await page.evaluate(async (name) => {
    for (const text of [`n\n${"1234567\n".repeat(5_000_000)}`, "n\n7"]) {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([text], name));
      window.dispatchEvent(new DragEvent("drop", { dataTransfer }));
    }
    await new Promise((waited) => setTimeout(waited));
    return document.querySelector("main")!.ariaBusy;
  }, HOMES.name);
  expect(busy).toBe("true");
  await quern.settled();
  await quern.saved();
  await quern.shows(quern.cell("homes"), ["7"]);
});

test("a replacement that does not fit costs neither the old file nor the edits", async ({ quern, page }) => {
  await quern.open(HOMES);
  await quern.saved();
  await page.evaluate(() => {
    const put = IDBObjectStore.prototype.put;
    IDBObjectStore.prototype.put = function (value, key) {
      if (value instanceof Blob) throw new DOMException("full", "QuotaExceededError");
      return put.call(this, value, key);
    };
  });
  await page.getByLabel("Add a file").setInputFiles({ ...manyRows(500), name: HOMES.name });
  await expect(page.getByRole("alert")).toContainText("storage is full");
  await quern.add("describe");
  page.on("dialog", (dialog) => dialog.accept());
  await page.reload();
  await expect(page.getByRole("alert")).toContainText("The newer “homes.csv” could not be saved");
  await expect(quern.cell("homes")).toContainText("60 rows");
  await expect(quern.cell("describe")).toHaveAttribute("data-status", "ok");
});

test("closing the tab is guarded while a save is under way", async ({ quern, page }) => {
  await quern.open(HOMES);
  await quern.saved();
  const isGuarded = (edits: boolean): Promise<boolean> =>
    page.evaluate((first) => {
      const title = document.querySelector<HTMLInputElement>(".notebook-title")!;
      title.value += "!";
      if (first) title.dispatchEvent(new Event("input", { bubbles: true }));
      return !window.dispatchEvent(new Event("beforeunload", { cancelable: true }));
    }, edits);
  expect([await isGuarded(false), await isGuarded(true)]).toEqual([false, true]);
});

test("without persistence a backup is offered once, and it restores", async ({ quern, page, browser, site }) => {
  await quern.open(HOMES, notebook("homes.csv", { id: "top", step: "top", count: 5 }));
  const [offer, address] = [page.getByRole("complementary", { name: "Backup" }), page.url()];
  await expect(offer).toContainText("may clear saved notebooks");
  await page.goto(site.url);
  await quern.open(file("homes.csv", "n\n7"));
  await quern.saved();
  await expect(offer).toBeHidden();
  await page.getByRole("link", { name: "Quern: all notebooks" }).click();
  const backup = await quern.download(() => page.getByRole("button", { name: "Download all notebooks" }).click());

  const cleared = new Quern(await browser.newPage());
  await cleared.page.goto(site.url);
  for (const told of ["2 notebooks restored", "2 notebooks had not changed"]) {
    await cleared.page.locator(".drop-zone input").setInputFiles(backup);
    await expect(cleared.page.getByRole("status")).toContainText(told);
    await expect(cleared.page.locator(".shelf a")).toHaveCount(2);
  }
  await cleared.page.getByRole("link", { name: "homes" }).click();
  await cleared.shows(cleared.cell("homes"), ["7"]);
  await cleared.page.goto(address);
  await expect(cleared.cell("top")).toContainText("60 → 5 rows");
  await cleared.page.close();
});

test("with persistence granted, nothing is said", async ({ quern, page }) => {
  await page.evaluate(() => (navigator.storage.persist = async () => true));
  await quern.open(HOMES);
  await quern.saved();
  await quern.add("describe");
  await expect(page.getByRole("complementary", { name: "Backup" })).toHaveCount(0);
});
