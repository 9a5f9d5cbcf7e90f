// Controls, the readers' view, and the app in one file.
import { execFileSync } from "node:child_process";
import { statSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import type { Browser, Page } from "@playwright/test";
import { launch } from "puppeteer-core";
import { violations } from "./axe.ts";
import { firefoxPath } from "./browsers.ts";
import { expect, file, hasShared, HOMES, notebook, Quern, SHARED, test } from "./quern.ts";

const NORTH = { id: "kept", step: "filter", conditions: [{ column: "side", value: "north" }] };
const TOTAL = { id: "total", step: "big_number", value: "area" };

/** Opens an app from disk, with no network. It marks the page if anything is sent to be trained. */
async function opened(browser: Browser, path: string): Promise<[Page, string[]]> {
  const context = await browser.newContext({ offline: true });
  const [page, faults] = [await context.newPage(), [] as string[]];
  context.on("request", (request) => /^(file|blob):/.test(request.url()) || faults.push(request.url()));
  context.on("weberror", (error) => faults.push(String(error.error())));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  await page.addInitScript(() => {
    const send = Worker.prototype.postMessage as (this: Worker, ...given: unknown[]) => void;
    Worker.prototype.postMessage = function (this: Worker, ...given: unknown[]): void {
      if (Array.isArray(given[0]) && given[0][0] === null) document.documentElement.dataset.trained = "yes";
      send.apply(this, given);
    };
  });
  await page.goto(pathToFileURL(path).href);
  await new Quern(page).settled();
  return [page, faults];
}

function exported(path: string, ...given: string[]): string {
  const command = ["export", ...given, "--to", "app", "--site", "dist"];
  writeFileSync(path, execFileSync("target/release/quern", command, { maxBuffer: 1e8, stdio: "pipe" }));
  return path;
}

test("a filter gets a control in one click, and a text quotes the result", async ({ quern, page }) => {
  await quern.open(HOMES, notebook("homes.csv", NORTH, TOTAL));
  await quern.cell("kept").locator(".cell-title").click();
  await page.getByRole("button", { name: "Let readers change this" }).click();
  await expect(quern.cell("kept")).toContainText("Follows side");
  await quern.choose(quern.cell("side"), "side", "south");
  await expect(quern.cell("kept")).toContainText("Keep rows where side is south");
  const text = await quern.add("text");
  await text.getByRole("combobox", { name: "Quote a live figure" }).selectOption("{{total.value}}");
  await page.getByRole("button", { name: "Readers’ view" }).click();
  await expect(quern.cell("text")).toHaveText("2,800");
  await expect(quern.cell("kept")).toHaveCount(0);
  await quern.choose(quern.cell("side"), "side", "All");
  await expect(quern.cell("text")).toHaveText("4,170");
  await page.getByText("Method: 3 steps").click();
  await expect(page.getByText("Keep rows where side is anything")).toBeVisible();
});

test("another step's value follows a slider, from the step's menu", async ({ quern, page }) => {
  await quern.open(HOMES, notebook("homes.csv", { id: "top", step: "top", by: "area", count: 3 }));
  await quern.act(quern.cell("top"), "Let readers change…");
  await page.getByRole("menuitem", { name: "Rows: a new control" }).click();
  await page.getByRole("slider", { name: "Rows" }).press("ArrowRight");
  await expect(quern.cell("top")).toContainText("60 → 4 rows");
});

test("tiles are arranged, stay so, and are so in the report", async ({ quern, page }) => {
  await quern.open(HOMES, notebook("homes.csv", TOTAL, { id: "bars", step: "chart", x: "side" }));
  await page.getByRole("button", { name: "Readers’ view" }).click();
  await page.getByRole("button", { name: "Arrange" }).click();
  await quern.choose(quern.cell("total"), "Width", "A third");
  await quern.choose(quern.cell("bars"), "Width", "Two thirds");
  await quern.cell("bars").getByRole("button", { name: "Move earlier" }).click();
  await page.getByRole("button", { name: "Read homes.csv" }).click();
  await quern.saved();
  await page.reload();
  await expect(quern.cell("data").getByRole("gridcell", { name: "north" })).toHaveCount(20);
  const report = await page.context().newPage();
  await report.setContent(String((await quern.export("Report (HTML)")).buffer));
  for (const each of [new Quern(page), new Quern(report)]) {
    const [bars, total] = await Promise.all(["bars", "total"].map((id) => each.cell(id).boundingBox()));
    expect([total!.y === bars!.y, total!.x > bars!.x, Math.round(bars!.width / total!.width)]).toEqual([true, true, 2]);
  }
});

test("a chart is copied as it is seen, and tables download as one workbook", async ({ quern, page, context }) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await quern.open(HOMES, notebook("homes.csv", { id: "bars", step: "chart", x: "side", format: "square" }));
  await page.getByRole("button", { name: "Copy as a picture" }).click();
  await expect(page.getByText("The chart is copied.")).toBeVisible();
  const size = await page.evaluate(async () => {
    const picture = await createImageBitmap(await (await navigator.clipboard.read())[0].getType("image/png"));
    return [picture.width, picture.height];
  });
  expect(size).toEqual([1080, 1080]);
  await quern.menu(page.getByRole("button", { name: "Download", exact: true }), "Tables as one workbook…");
  await page.getByRole("checkbox", { name: "Read homes.csv" }).check();
  await quern.open(await quern.download(() => page.getByRole("button", { name: "Download the workbook" }).click()));
  await expect(quern.cell("test")).toContainText("Chart side");
});

test("the page's app keeps its model, its what-if works, and names stay text", async ({
  quern,
  page,
  browser,
}, info) => {
  const name = "</script><img src=x onerror=alert(1)>";
  const homes = file("homes.csv", String(HOMES.buffer).replaceAll("north", name));
  const model = { id: "model", step: "model", target: "price", features: ["area", "side"], algorithm: "forest" };
  const suppose = { id: "suppose", step: "what_if", model: "model", values: [{ column: "area" }, { column: "side" }] };
  await quern.open(homes, notebook("homes.csv", { id: "bars", title: name, step: "chart", x: "side" }, model, suppose));
  await quern.menu(page.getByRole("button", { name: "Download", exact: true }), "App in one file…");
  await expect(page.getByRole("dialog")).toContainText("60 rows from homes.csv");
  const path = info.outputPath("app.html");
  writeFileSync(
    path,
    (await quern.download(() => page.getByRole("button", { name: "Download the app" }).click())).buffer,
  );
  const [app, faults] = await opened(browser, path);
  const shown = new Quern(app);
  await expect(shown.cell("bars").getByRole("heading")).toHaveText(name);
  await shown
    .cell("bars")
    .locator("canvas")
    .hover({ position: { x: 600, y: 40 } });
  await expect(app.getByRole("tooltip")).toContainText("Count: 40");
  await shown.type(shown.cell("suppose"), "area", "50");
  await expect(shown.cell("suppose")).toContainText(/Predicted: 1[4-7]\d/);
  await shown.choose(shown.cell("suppose"), "side", name);
  await expect(shown.cell("suppose")).toContainText(/Predicted: 2[2-7]\d/);
  await expect(app.locator("html")).not.toHaveAttribute("data-trained");
  expect([await app.locator("img").count(), faults]).toEqual([0, []]);
});

test("the command line's app keeps its models, and trains once a control changes their rows", async ({
  browser,
}, info) => {
  const least = { id: "least", step: "control", kind: "slider", column: "area" };
  const kept = { ...NORTH, conditions: [{ column: "area", test: "at_least", follows: { value: "least" } }] };
  const model = { id: "model", step: "model", target: "price" };
  writeFileSync(info.outputPath("homes.csv"), HOMES.buffer);
  const cells = [{ id: "data", step: "source", file: "homes.csv" }, least, kept, model];
  writeFileSync(info.outputPath("test.quern.json"), JSON.stringify({ format: 2, cells }));
  const [app, faults] = await opened(
    browser,
    exported(info.outputPath("app.html"), info.outputPath("test.quern.json")),
  );
  await expect(new Quern(app).cell("model")).toHaveAttribute("data-status", "ok");
  await expect(app.locator("html")).not.toHaveAttribute("data-trained");
  await app.getByRole("slider").fill("50");
  await expect(app.locator("html")).toHaveAttribute("data-trained");
  await expect(new Quern(app).cell("model")).toHaveAttribute("data-status", "ok");
  expect(faults).toEqual([]);
});

test("the boston study is an app of at most 6 MB, with every result", async ({ browser }, info) => {
  test.skip(!hasShared, "The study's data is not beside the project.");
  const path = exported(
    info.outputPath("app.html"),
    "examples/studies/boston.quern.json",
    "--data-dir",
    `${SHARED}/data`,
  );
  expect(statSync(path).size).toBeLessThanOrEqual(6_000_000);
  const [app, faults] = await opened(browser, path);
  await expect(app.locator("[data-status=ok]")).toHaveCount(11);
  await expect(app.locator("canvas")).toHaveCount(5);
  expect(faults).toEqual([]);
});

test("the example opens as a dashboard, with nothing serious for axe", async ({ quern, page }) => {
  await page.getByRole("button", { name: "Send a dashboard" }).click();
  await expect(quern.cell("table").getByRole("cell", { name: "University" })).toBeVisible();
  await quern.cell("station").getByRole("button", { name: "All" }).click();
  await page.getByRole("checkbox", { name: "Harbour" }).check();
  await page.getByLabel("Days to").fill("2022-03-31");
  await expect(quern.cell("latest")).toContainText("Mar 2022");
  await expect(quern.cell("table").getByRole("cell", { name: "University" })).toHaveCount(0);
  await quern.settled();
  for (const colorScheme of ["light", "dark"] as const) {
    await page.emulateMedia({ colorScheme });
    await expect(page.locator("html")).toHaveAttribute("data-theme", colorScheme);
    expect(await violations(page)).toEqual([]);
  }
});

// oxlint-disable-next-line no-empty-pattern -- Playwright reads a test's needs from this pattern
test("an app works from disk in Firefox", async ({}, info) => {
  const path = exported(info.outputPath("app.html"), "examples/dashboard.quern.json", "--data-dir", "examples/data");
  const browser = await launch({ browser: "firefox", executablePath: firefoxPath() });
  try {
    const page = await browser.newPage();
    const text = (): Promise<string> => page.evaluate(() => document.body.innerText);
    await page.goto(pathToFileURL(path).href);
    await expect.poll(text, { timeout: 60_000 }).toContain("University");
    await page.click(".chooser");
    await page.click(".ticks input");
    await page.keyboard.press("Escape");
    await expect.poll(text).not.toContain("University");
    await expect.poll(text).toContain("Total");
  } finally {
    await browser.close();
  }
});
