import { readFileSync } from "node:fs";
import { AxeBuilder } from "@axe-core/playwright";
import { expect, file, notebook, test, type Given } from "./quern.ts";

const month = (name: string, rows: string): Given => file(`${name}.csv`, `item,kg\n${rows}`);

test("files with the same columns become one table, and later ones follow", async ({ quern, page }) => {
  await quern.open(month("jan", "tea,1"), month("feb", "rice,2\nsalt,3"), file("other.csv", "x,y\n1,2"));
  await quern.cell("jan").getByRole("button", { name: "Make one table" }).click();
  await quern.shows(quern.cell("jan"), ["tea,1,jan.csv", "rice,2,feb.csv", "salt,3,feb.csv"]);
  await expect(quern.cell("feb")).toHaveCount(0);
  await quern.act(quern.cell("other"), "Delete");
  const below = await quern.add("sort");
  await quern.open(file("mar.csv", "KG,item,shop\n4,zest,Ely"));
  await quern.cell("mar").getByRole("button", { name: "Add to that table" }).click();
  await expect(quern.cell("jan")).toContainText("There is no column shop in jan.csv and feb.csv");
  await expect(below).toContainText("4 rows");

  await quern.cell("jan").locator(".cell-title").click();
  const chooser = page.waitForEvent("filechooser");
  await quern.cell("jan").getByRole("button", { name: "Add files" }).click();
  await (await chooser).setFiles([month("apr", "oil,5"), month("may", "jam,6")]);
  await expect(below).toContainText("6 rows");
  await quern.cell("jan").getByRole("button", { name: "Remove feb.csv" }).click();
  await quern.saved();
  await page.reload();
  await expect(below).toContainText("4 rows");
});

test("an absent file of a stack is asked for, and takes its own place", async ({ quern }) => {
  const cells = [{ id: "data", step: "source", file: "jan.csv", more_files: ["feb.csv"] }];
  await quern.open(file("a.quern.json", JSON.stringify({ format: 2, cells })), month("jan", "tea,1"));
  await expect(quern.cell("data")).toContainText("needs the file “feb.csv”");
  await quern.cell("data").locator("input[type=file]").setInputFiles(month("new", "rice,2"));
  await quern.shows(quern.cell("data"), ["tea,1,jan.csv", "rice,2,new.csv"]);
});

test("each sheet can be a source of its own, or be stacked", async ({ quern }) => {
  await quern.open(file("shops.xlsx", readFileSync("tests/files/sheets.xlsx")));
  await quern.cell("shops").getByRole("button", { name: "Add Feb as a table" }).click();
  await quern.shows(quern.cell("feb"), ["rice,2"]);
  await quern.shows(quern.cell("shops"), ["tea,1"]);
  await quern.cell("shops").getByRole("button", { name: "Stack all in this table" }).click();
  await quern.shows(quern.cell("shops"), ["tea,1,Jan", "rice,2,Feb", "salt,3,Mar"]);
});

test("a wrong guess is mended by clicks in the file's first lines", async ({ quern, page }) => {
  await quern.open(
    file("odd.csv", "made,by,us\nshop,fruit,fruit\nname,kind,note\nsee,the,notes\nEly,fig,x\nRye,nut,y"),
  );
  const cell = quern.cell("odd");
  await cell.locator(".cell-title").click();
  await cell.getByRole("checkbox", { name: "Line 3 holds names" }).check();
  await quern.shows(cell, ["see,the,notes"]);
  await cell.getByRole("checkbox", { name: "Line 2 holds names" }).check();
  await expect(cell.getByRole("checkbox", { name: "Keep fruit note" })).toBeVisible();
  await cell.getByRole("radio", { name: "Data starts on line 5" }).check();
  await quern.shows(cell, ["Ely,fig,x", "Rye,nut,y"]);
  await cell.getByRole("checkbox", { name: "Keep fruit kind" }).uncheck();
  await quern.shows(cell, ["Ely,x", "Rye,y"]);
  expect((await new AxeBuilder({ page }).include(".first-lines").analyze()).violations).toEqual([]);
  await cell.getByRole("button", { name: "Detect again" }).click();
  await quern.shows(cell, ["shop,fruit,fruit"]);
  await expect(cell.getByRole("checkbox", { name: "Line 3 holds names" })).not.toBeChecked();
});

test("a format-1 notebook is offered the better reading", async ({ quern }) => {
  await quern.open(notebook("rain.csv"), file("rain.csv", "month,mm\n2024-01,:\n2024-02,5"));
  await quern.shows(quern.cell("data"), ["2024-01,:"]);
  await quern.cell("data").getByRole("button", { name: "Read it so" }).first().click();
  await quern.cell("data").getByRole("tab", { name: "Types" }).click();
  await expect(quern.cell("data").locator(".grid")).toContainText("monthdatemminteger");
});

test("a legacy encoding is read through its part", async ({ quern }) => {
  await quern.open(file("old.csv", Buffer.from("Straße;Größe\nMühlweg;1,5", "latin1")));
  await quern.shows(quern.cell("old"), ["Mühlweg,1.5"]);
  await quern.cell("old").locator(".cell-title").click();
  await quern.cell("old").getByText("More options").click();
  await quern.choose(quern.cell("old"), "Encoding", "Cyrillic (1251)");
  await quern.shows(quern.cell("old"), ["Mьhlweg,1.5"]);
});
