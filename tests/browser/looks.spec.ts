import { violations } from "./axe.ts";
import { expect, file, notebook, test } from "./quern.ts";

const SALES = file(
  "sales.csv",
  ["Order id,Product line,Customer segment,State,Country,Ordered on,Weight (kg),Longitude,Latitude,Revenue"]
    .concat(
      Array.from({ length: 200 }, (_, n) =>
        [
          n + 1,
          ["Kitchen tools", "Garden furniture", "Home electronics"][n % 3],
          ["Consumer", "Small business"][(n >> 2) % 2],
          ["Ohio", "Texas", "Utah", "Iowa"][n % 4],
          ["Peru", "Chad", "Laos", "Cuba", "Mali"][n % 5],
          `2024-0${1 + (n % 9)}-1${n % 10}`,
          n % 7 ? ((n * 37) % 91) / 7 : "",
          -110 + ((n * 13) % 31),
          33 + ((n * 7) % 11),
          ((n * 7919) % 1000) * 123.45,
        ].join(),
      ),
    )
    .join("\n"),
);

/** Runs in the page: what sticks out of the cell, and the headers, numbers and labels that are cut short. */
function flaws(cell: Element): string[] {
  const [edge, all] = [cell.getBoundingClientRect(), (selector: string) => [...cell.querySelectorAll(selector)]];
  const sticksOut = all(".form *, .result-bar *, .table-foot *, .table, .grid, figure").filter(
    (part) => part.checkVisibility() && part.getBoundingClientRect().right > edge.right,
  );
  const isCut = all("th button > :not(svg), td.right, .field > span:first-child").filter(
    (part) => part.scrollWidth > part.clientWidth + 1,
  );
  return [...sticksOut, ...isCut].map((part) => part.outerHTML.slice(0, 120));
}

test.use({ hasTouch: true });

const WIDTHS = [390, 768, 1280, 1920];

test("every entry of the palette fits its cell at each width, and passes axe in light and dark", async ({
  quern,
  page,
}) => {
  test.setTimeout(900_000);
  await quern.open(SALES, notebook("sales.csv", { id: "first", step: "model", target: "Revenue", trees: 5 }));
  const entries = page.locator("#steps [role=option]");
  const listAll = async () => {
    await page.getByRole("button", { name: "Add a step" }).click();
    await page.getByRole("button", { name: "Show every step" }).click();
  };
  await listAll();
  const names = await entries.locator("strong").allTextContents();
  expect(names.length).toBeGreaterThan(80);
  for (const [at, name] of names.entries()) {
    await entries.nth(at).tap();
    await expect(page.locator("[data-cell]")).toHaveCount(3);
    await quern.settled();
    const cell = page.locator("[data-cell]").last();
    const itself = `[data-cell="${await cell.getAttribute("data-cell")}"]`;
    for (const [turn, width] of WIDTHS.entries()) {
      const colorScheme = (at + turn) % 2 ? "dark" : "light";
      await page.setViewportSize({ width, height: 1000 });
      await page.emulateMedia({ colorScheme });
      if (await cell.locator(".table").count()) await expect(cell.locator("td").first()).toBeAttached();
      await expect
        .configure({ soft: true, timeout: 2000 })
        .poll(() => cell.evaluate(flaws), `${name} at ${width}`)
        .toEqual([]);
      if (turn < 2) expect.soft(await violations(page, itself), `${name} in ${colorScheme}`).toEqual([]);
      if (process.env.QUERN_PICTURES)
        await cell.screenshot({ path: `${process.env.QUERN_PICTURES}/${at}-${width}.png` });
    }
    // The keyboard starts in the form, and can leave it, come back, and take the step away.
    await expect.soft(cell.locator(".form :focus"), name).toHaveCount(1);
    await cell.locator(".cell-title").tap();
    await expect(cell.locator(".form"), name).toHaveCount(0);
    await cell.locator(".cell-title").press("Enter");
    await expect(cell.locator(".form"), name).toBeVisible();
    await page.keyboard.press("Control+z");
    await expect(page.locator("[data-cell]")).toHaveCount(2);
    await listAll();
  }
});

test("a column that the table's edge cuts fades out, and whole ones do not", async ({ quern, page }) => {
  await page.setViewportSize({ width: 768, height: 1000 });
  await quern.open(SALES);
  const faded = () =>
    page.locator(".table-frame").evaluate((frame) => {
      const boxes = (selector: string) => [...frame.querySelectorAll(selector)].map((it) => it.getBoundingClientRect());
      const [left, right] = [boxes(".corner")[0].right, boxes(".table")[0].right];
      const overlap = (a: DOMRect, b: DOMRect) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 2;
      return boxes("tbody tr:first-child td")
        .filter((cell) => boxes(".fade").some((fade) => overlap(fade, cell)))
        .map((cell) => (cell.left < left ? "cut left" : cell.right > right ? "cut right" : "whole"));
    });
  await expect.poll(faded).toEqual(["cut right"]);
  await page.locator(".table").evaluate((table) => table.scrollTo(table.scrollWidth, 0));
  await expect.poll(faded).toEqual(["cut left"]);
});
