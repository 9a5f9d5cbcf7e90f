import { expect, file, test } from "./quern.ts";

test("the example forecasts months and days, and its report has each part", async ({ quern, page }) => {
  await page.getByRole("button", { name: /Forecast next year/ }).click();
  await quern.settled();
  const [year, weeks] = [quern.cell("year"), quern.cell("weeks")];
  await expect(year).toContainText("The last month, Apr 2025, is only partly there");
  await expect(weeks).toContainText("28 days ahead, for 3 groups");
  await expect(page.locator(".notes .warning")).toHaveCount(0);
  await weeks.getByRole("tab", { name: "Unusual" }).click();
  await expect(weeks.getByRole("row", { name: /Harbour Thu 15 Aug 2024/ })).toBeVisible();

  await year.getByRole("button", { name: "It is complete" }).click();
  await expect(year).toContainText("12 months ahead, from 52 months");
  const report = String((await quern.export("Report (HTML)")).buffer);
  for (const part of ["Trend and season", "Backtest", "The season, over one week"]) expect(report).toContain(part);
});

test("a model of a series offers the forecast", async ({ quern, page }) => {
  const days = Array.from({ length: 90 }, (_, n) => new Date(Date.UTC(2024, 0, 1 + n)).toISOString().slice(0, 10));
  const lines = days.map((day, n) => `${day},${(n * 37) % 11},${100 + (n >> 1) + ((n * 7) % 5)}`);
  await quern.open(file("visits.csv", ["day,staff,visits", ...lines].join("\n")));
  await quern.add("train a model");
  await page.getByRole("button", { name: "Forecast it" }).click();
  const forecast = page.locator("[data-cell]").last();
  await expect(forecast).toContainText("28 days ahead, from 90 days");
  await quern.choose(forecast, "By", "weeks");
  await expect(forecast).toContainText("The last week, the week of 25 Mar 2024, is only partly there");
});
