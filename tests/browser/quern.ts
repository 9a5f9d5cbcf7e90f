// Drives the page as a person would. Every test also fails on a page error, or on a request to another origin.
import { existsSync, readFileSync } from "node:fs";
import { test as base, expect, type Locator, type Page } from "@playwright/test";
import { serve, type Site } from "./server.ts";

export { expect };
export const SHARED = "../shared";
export const hasShared = existsSync(SHARED);

export type Given = { name: string; mimeType: string; buffer: Buffer };

export function file(name: string, contents: string | Buffer): Given {
  return { name, mimeType: "application/octet-stream", buffer: Buffer.from(contents) };
}

export function notebook(source: string, ...cells: object[]): Given {
  return file(
    "test.quern.json",
    JSON.stringify({ format: 1, title: "Test", cells: [{ id: "data", step: "source", file: source }, ...cells] }),
  );
}

/** 60 homes. Price is exactly 3 × area + 100 in the north, and 3 × area in the south; every tenth lacks its rooms. */
export const HOMES = file(
  "homes.csv",
  ["side,rooms,area,price"]
    .concat(
      Array.from({ length: 60 }, (_, n) =>
        [n % 3 ? "south" : "north", n % 10 ? 1 + (n % 4) : "", 40 + n, 3 * (40 + n) + (n % 3 ? 0 : 100)].join(),
      ),
    )
    .join("\n"),
);

export function manyRows(rows: number): Given {
  return file(
    "many.csv",
    `n,x,y,group\n${Array.from({ length: rows }, (_, n) => `${n + 1},${(n * 7919) % 1000},${(n * 104729) % 997},g${n % 7}`).join("\n")}`,
  );
}

export class Quern {
  constructor(readonly page: Page) {}

  cell(id: string): Locator {
    return this.page.locator(`[data-cell=${JSON.stringify(id)}]`);
  }

  async settled(): Promise<void> {
    await expect(this.page.locator("[data-cell]").first()).toBeVisible();
    await expect(this.page.locator("[data-status=running], main[aria-busy=true]")).toHaveCount(0, { timeout: 120_000 });
  }

  async open(...files: Given[]): Promise<void> {
    await this.page.locator("input[type=file][multiple]").first().setInputFiles(files);
    await this.settled();
  }

  /** Adds a step at the end through the palette, and gives its cell. */
  async add(search: string): Promise<Locator> {
    const before = await this.page.locator("[data-cell]").count();
    await this.page.getByRole("button", { name: "Add a step" }).click();
    await this.page.getByRole("combobox", { name: "Search for a step" }).fill(search);
    await this.page.keyboard.press("Enter");
    await expect(this.page.locator("[data-cell]")).toHaveCount(before + 1);
    await this.settled();
    return this.cell((await this.page.locator("[data-cell]").last().getAttribute("data-cell")) ?? "");
  }

  /** Adds a step under a summary, and has it read the rows instead. */
  async onMainTable(search: string): Promise<Locator> {
    const cell = await this.add(search);
    await cell.getByRole("combobox", { name: "Input" }).selectOption({ index: 0 });
    await this.settled();
    return cell;
  }

  async choose(within: Locator, label: string, option: string): Promise<void> {
    await within.getByRole("combobox", { name: label, exact: true }).last().selectOption({ label: option });
  }

  async type(within: Locator, label: string, text: string): Promise<void> {
    await within.getByRole("textbox", { name: label, exact: true }).last().fill(text);
  }

  async list(within: Locator, label: string, items: string[]): Promise<void> {
    for (const item of items) {
      await this.type(within, label, item);
      await this.page.keyboard.press("Enter");
    }
  }

  async tick(within: Locator, label: string, columns: string[]): Promise<void> {
    const picker = within.getByRole("group", { name: label, exact: true }).last();
    await picker.getByRole("textbox").click();
    await picker.getByRole("button", { name: "None" }).click();
    for (const name of columns) await picker.getByRole("checkbox", { name, exact: true }).check();
    await this.page.keyboard.press("Escape");
  }

  async menu(opener: Locator, item: string): Promise<void> {
    await opener.click();
    await this.page.getByRole("menuitem", { name: item, exact: true }).click();
  }

  act(cell: Locator, item: string): Promise<void> {
    return this.menu(cell.getByRole("button", { name: "Step actions" }), item);
  }

  async download(start: () => Promise<unknown>): Promise<Given> {
    const [download] = await Promise.all([this.page.waitForEvent("download"), start()]);
    return file(download.suggestedFilename(), readFileSync(await download.path()));
  }

  export(item: string): Promise<Given> {
    return this.download(() => this.menu(this.page.getByRole("button", { name: "Download", exact: true }), item));
  }

  async saved(): Promise<void> {
    await expect(this.page.locator(".saved")).toHaveText("Saved in this browser");
  }

  /** The rows in sight, each as its cells joined by commas. */
  async shows(cell: Locator, rows: string[]): Promise<void> {
    const read = (): Promise<string[]> =>
      cell
        .locator(".table tbody tr")
        .evaluateAll((all) => all.map((row) => [...row.querySelectorAll("td")].map((td) => td.textContent).join()));
    await cell.scrollIntoViewIfNeeded();
    await expect.poll(async () => (await read()).slice(0, rows.length)).toEqual(rows);
  }
}

export const test = base.extend<{ site: Site; quern: Quern }>({
  // oxlint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern
  site: async ({}, use) => {
    const site = await serve("dist");
    await use(site);
    await site.close();
  },
  quern: async ({ context, page, site }, use) => {
    const faults: string[] = [];
    context.on("request", (request) => {
      if (
        !request
          .url()
          .replace(/^blob:/, "")
          .startsWith(new URL(site.url).origin)
      )
        faults.push(request.url());
    });
    context.on("weberror", (error) => faults.push(String(error.error())));
    context.on("console", (message) => {
      if (/panicked|Content Security Policy/.test(message.text())) faults.push(message.text());
    });
    await page.goto(site.url);
    await use(new Quern(page));
    expect(faults.filter((fault) => !fault.includes("on purpose"))).toEqual([]);
  },
});
