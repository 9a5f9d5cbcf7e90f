// Someone who knows a spreadsheet: they use only what the page shows, and every click is counted.
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import type { Locator, Page } from "@playwright/test";
import { expect, file, hasShared, SHARED, test as base, type Quern } from "../browser/quern.ts";

export { expect };

/** A drop-down takes a click to open and another to choose. */
const CLICKS_IN_A_LIST = 2;

export class User {
  clicks = 0;

  constructor(
    readonly page: Page,
    private readonly quern: Quern,
  ) {}

  /** The step that was added last. */
  get step(): Locator {
    return this.page.locator("[data-cell]").last();
  }

  /** Drops a file from the package vega-datasets. */
  dropPublic(name: string): Promise<void> {
    return this.quern.open(file(name, readFileSync(`node_modules/vega-datasets/data/${name}`)));
  }

  drop(...names: string[]): Promise<void> {
    base.skip(!hasShared, "The job's files are not beside the project.");
    return this.quern.open(...names.map((name) => file(basename(name), readFileSync(`${SHARED}/jobs/${name}`))));
  }

  async click(target: Locator): Promise<void> {
    await target.click();
    this.clicks += 1;
    await this.quern.settled();
  }

  async doubleClick(target: Locator): Promise<void> {
    await target.dblclick();
    this.clicks += 2;
  }

  press(name: string | RegExp): Promise<void> {
    return this.click(this.page.getByRole("button", { name }).last());
  }

  /** Types wherever the keyboard is. */
  async type(text: string): Promise<void> {
    await this.page.keyboard.type(text);
    await this.quern.settled();
  }

  async choose(label: string, option: string, step = this.step): Promise<void> {
    await step.getByRole("combobox", { name: label, exact: true }).last().selectOption({ label: option });
    this.clicks += CLICKS_IN_A_LIST;
    await this.quern.settled();
  }

  /** Picks from the menu of a column of a table, paging to it if it is out of sight. */
  async onColumn(column: string, item: string, step = this.step): Promise<void> {
    const header = step.getByRole("columnheader").filter({ has: this.page.getByText(column, { exact: true }) });
    await expect(step.getByRole("gridcell").first()).toBeVisible();
    await step.getByRole("grid").scrollIntoViewIfNeeded();
    const frame = (await step.boundingBox())!;
    const place = (await header.count()) ? await header.boundingBox() : null;
    if (!place || place.x < frame.x + 40 || place.x + 40 > frame.x + frame.width) {
      await step.getByRole("combobox", { name: "Go to a column" }).focus();
      await this.choose("Go to a column", column, step);
    }
    await this.click(header.getByRole("button"));
    await this.click(this.page.getByRole("menuitem", { name: item, exact: true }));
  }

  async add(search: string, name: string): Promise<void> {
    await this.press("Add a step");
    await this.type(search);
    await this.click(this.page.getByRole("option").filter({ has: this.page.getByText(name, { exact: true }) }));
  }

  /** The last table's rows in sight, each as its cells joined by bars. */
  async rows(): Promise<string[]> {
    const rows = await this.step.getByRole("grid").getByRole("row").all();
    const texts = await Promise.all(rows.map((row) => row.getByRole("gridcell").allInnerTexts()));
    return texts.slice(1).map((cells) => cells.join("|"));
  }

  /** Does a job, and checks that it took no more clicks than its budget. */
  async within(budget: number, job: () => Promise<void>): Promise<void> {
    this.clicks = 0;
    await job();
    console.log(`${this.clicks} clicks of ${budget}`);
    expect(this.clicks).toBeLessThanOrEqual(budget);
  }
}

export const test = base.extend<{ user: User }>({
  user: async ({ page, quern }, use, info) => {
    await use(new User(page, quern));
    const warnings = await page.locator(".notes .warning").allInnerTexts();
    for (const warning of warnings) console.log(`Warned: ${warning}`);
    if (process.env.QUERN_PICTURES) {
      await page.screenshot({ path: `${process.env.QUERN_PICTURES}/${info.title.replaceAll(/\W+/g, "-")}.png` });
    }
  },
});
