// The first minute: what is offered under real tables, and that each offer works.
import { readFileSync } from "node:fs";
import { expect, file, HOMES, test } from "./quern.ts";

const VEGA = "node_modules/vega-datasets/data";
const QUALITY = "Check the data's quality";

const EXPECTED: Record<string, string[]> = {
  "airports.csv": ["Put the rows on a map", "Count rows by state"],
  "barley.json": ["Chart yield by variety", "Test whether yield differs by variety"],
  "birdstrikes.csv": [
    "Add up Cost Total $ by year",
    "Chart Cost Total $ by Effect Amount of damage",
    "Find what moves together",
  ],
  "cars.json": ["Count rows by year", "Chart Miles_per_Gallon by Origin", "Find what moves together"],
  "co2-concentration.csv": ["Chart CO2 over time", "Forecast CO2"],
  "disasters.csv": ["Chart Deaths over time", "Forecast Deaths"],
  "flights-10k.json": ["Count rows by month", "Chart the spread of delay", "Chart distance against delay"],
  "football.json": ["Count rows by month", "Count rows by division"],
  "gapminder.json": ["Chart pop over time"],
  "gapminder-health-income.csv": ["Map income", "Chart income by region", "Find what moves together"],
  "global-temp.csv": ["Chart temp over time", "Forecast temp"],
  "iowa-electricity.csv": ["Chart net_generation over time", "Forecast net_generation"],
  "la-riots.csv": ["Count rows by month", "Put the rows on a map", "Chart age by gender"],
  "movies.json": ["Add up US Gross by year", "Chart US Gross by MPAA Rating", "Find what moves together"],
  "obesity.json": ["Map rate", "Chart the spread of rate"],
  "penguins.json": ["Predict Species", "Compare Species by Island", "Find what moves together"],
  "seattle-weather.csv": ["Chart precipitation over time", "Forecast precipitation"],
  "sp500-2000.csv": ["Chart close over time", "Forecast close"],
  "stocks.csv": ["Chart price over time", "Forecast price"],
  "unemployment-across-industries.json": ["Chart count over time", "Forecast count"],
};

test("twenty real tables get offers that suit them, and each gives a result", async ({ quern, page, site }) => {
  const offers = page.locator("[data-cell]").first().locator(".suggestions button");
  for (const [name, labels] of Object.entries(EXPECTED)) {
    await page.goto(site.url);
    await quern.open(file(name, readFileSync(`${VEGA}/${name}`)));
    await expect(offers, name).toHaveText([...labels, QUALITY]);
    for (const [taken, label] of labels.entries()) {
      await offers.filter({ hasText: label }).click();
      await expect(offers, `${name}: ${label}`).toHaveCount(labels.length - taken);
      await quern.settled();
      const made = page.locator("[data-cell]").last();
      await expect(made, `${name}: ${label}`).toHaveAttribute("data-status", "ok");
      if (process.env.QUERN_PICTURES)
        await made.screenshot({ path: `${process.env.QUERN_PICTURES}/${name}-${taken}.png` });
    }
    await quern.saved();
  }
});

test("sales by month take one click and one undo, leave out a code, and follow the cleaning", async ({
  quern,
  page,
}) => {
  await quern.open(file("orders.csv", readFileSync("examples/data/orders.csv")));
  await page.getByRole("button", { name: "Sales by month" }).click();
  await expect(quern.cell("chart").locator("canvas")).toBeInViewport();
  await expect(quern.cell("mark_missing")).toContainText("-999");
  await page.getByRole("button", { name: "Remove 34 duplicate rows" }).click();
  await expect(quern.cell("group")).toContainText("600 → 12 rows");
  for (const left of [5, 1]) {
    await page.getByRole("button", { name: "Undo" }).click();
    await expect(page.locator("[data-cell]")).toHaveCount(left);
  }
});

test("a suggested model comes after the suggested cleaning", async ({ quern, page }) => {
  const lines = String(HOMES.buffer)
    .split("\n")
    .map((line, n) => `${n ? `H${n}` : "home"},${line}`);
  await quern.open(file("homes.csv", [...lines, lines[2]].join("\n")));
  await page.getByRole("button", { name: "Remove 1 duplicate row" }).click();
  await expect(quern.cell("remove_duplicates")).toContainText("61 → 60 rows");
  await page.getByRole("button", { name: "Predict price" }).click();
  await expect(quern.cell("model")).toContainText("On 12 rows that it had not seen");
});
