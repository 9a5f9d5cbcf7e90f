// The box that queries are typed in.
import { expect, file, HOMES, notebook, test } from "./quern.ts";

const SIDES = file("sides.csv", "side,warden\nnorth,Ada\nsouth,Ben\n");
const withQuery = (query: string) =>
  notebook("homes.csv", { id: "sides", step: "source", file: "sides.csv" }, { id: "q", step: "sql", query });

test("a query is coloured, and its text stays text", async ({ quern }) => {
  await quern.open(HOMES);
  const cell = await quern.add("sql");
  const query = "SELECT '<img src=x>' AS tag, rank() OVER (ORDER BY area DESC) AS place -- <b>\nFROM input LIMIT 1";
  await cell.locator("textarea").fill(query);
  await quern.shows(cell, ["<img src=x>,60"]);
  const colours = cell.locator(".coloured");
  await expect(colours.locator(".is-keyword").first()).toHaveText("SELECT");
  await expect(colours.locator(".is-function")).toHaveText(["rank"]);
  await expect(colours.locator(".is-text")).toHaveText(["'<img src=x>'"]);
  await expect(colours.locator(".is-comment")).toHaveText(["-- <b>"]);
  await expect(colours.locator("img, b")).toHaveCount(0);
});

test("the colours wrap and scroll with the text", async ({ quern }) => {
  await quern.open(HOMES);
  const cell = await quern.add("sql");
  const lines = Array.from({ length: 30 }, (_, n) => `\t${"area + ".repeat(n)}1 AS a${n},`);
  await cell.locator("textarea").fill(`SELECT\n${lines.join("\n")} 1 FROM input\n`);
  await cell.locator("textarea").evaluate((area) => area.scrollTo(0, 200));
  const extent = (selector: string) =>
    cell.locator(selector).evaluate((box) => [box.clientWidth, box.clientHeight, box.scrollHeight, box.scrollTop]);
  await expect.poll(() => extent(".coloured")).toEqual(await extent("textarea"));
});

test("tables, their columns and functions are completed, and a fault is marked", async ({ quern, page }) => {
  await quern.open(HOMES, SIDES, withQuery("SELECT 1"));
  const cell = quern.cell("q");
  await cell.locator(".cell-title").click();
  const box = cell.locator("textarea");
  const offered = cell.getByRole("listbox").getByRole("option");
  const complete = async (typed: string, first: RegExp): Promise<void> => {
    await box.pressSequentially(typed);
    await expect(offered.first()).toHaveText(first);
    await page.keyboard.press("Enter");
  };
  await box.fill("");
  await complete("SELECT count(*) FROM data d, si", /^sides\s*table/);
  await complete(" s WHERE s.w", /^warden/);
  await complete(" = 'Ada' AND d.side = s.side GROUP BY s.side QUALIFY row_n", /^row_number/);
  await box.pressSequentially(") OVER () = 1");
  await quern.shows(cell, ["20"]);

  await box.fill("SELECT side\nFROM data WHERE aera > 50");
  await expect(cell.locator(".coloured mark")).toHaveText("aera");
  await box.fill("SELECT side\nFROM data WHERE area > 50");
  await expect(cell.locator(".coloured mark")).toHaveCount(0);
});
