// Jobs on the files of vega-datasets, by forms alone. The answers are from pandas, SciPy and statsmodels.
import { expect, test } from "./user.ts";

test("a student: the mean mileage of each region's cars", async ({ user }) => {
  await user.dropPublic("cars.json");
  await user.within(6, async () => {
    await user.onColumn("Origin", "Group by this");
    await user.choose("Statistic", "mean");
  });
  await expect.poll(() => user.rows()).toEqual(["Europe|27.89", "Japan|30.45", "USA|20.08"]);
});

test("a student: the rainy days of each year", async ({ user }) => {
  await user.dropPublic("seattle-weather.csv");
  await user.within(10, async () => {
    await user.onColumn("precipitation", "Filter rows");
    await user.choose("Test", ">");
    await user.click(user.step.getByRole("textbox", { name: "Value" }));
    await user.type("0");
    await expect(user.step).toContainText("623 rows");
    await user.onColumn("date", "Group by this");
    await user.choose("Dates by", "year");
  });
  await expect.poll(() => user.rows()).toEqual(["2012|177", "2013|152", "2014|150", "2015|144"]);
});

test("a student: whether male penguins are heavier", async ({ user }) => {
  await user.dropPublic("penguins.json");
  await user.within(10, async () => {
    await user.onColumn("Body Mass (g)", "Compare between groups");
    await user.choose("Groups", "Sex");
  });
  await expect(user.step).toContainText(/t\(323\.90\) = -8\.555/);
  await expect(user.step).toContainText("only one row is unknown: “.”");
});

test("an analyst: the films with the largest profit", async ({ user }) => {
  await user.dropPublic("movies.json");
  await user.within(12, async () => {
    await user.onColumn("Worldwide Gross", "Calculate");
    await user.choose("Operation", "−");
    await user.choose("Column", "Production Budget");
    await user.add("top", "Top rows");
  });
  await expect(user.step).toContainText("highest result");
  await expect.poll(async () => (await user.rows())[0]).toContain("2,530,891,499");
});

test("an analyst: flights by the state that they leave from", async ({ user }) => {
  await user.dropPublic("airports.csv");
  await user.dropPublic("flights-10k.json");
  await user.within(10, async () => {
    await user.add("lookup", "Join a table");
    await expect(user.step.getByRole("combobox", { name: "The other's" })).toHaveValue("iata");
    await user.choose("This table's", "origin");
    await user.onColumn("state", "Count values");
  });
  await expect.poll(async () => (await user.rows()).slice(0, 3)).toEqual(["CA|1,190", "TX|1,190", "FL|699"]);
});

test("an analyst: each share's mean price in each year", async ({ user }) => {
  await user.dropPublic("stocks.csv");
  await user.within(8, async () => {
    await user.onColumn("date", "Pivot table");
    await user.choose("Dates by", "year");
    await user.choose("Fill with the", "mean");
  });
  await expect.poll(async () => (await user.rows())[0]).toMatch(/^2000\|21\.75\|43\.93\|missing\|96\.91\|29\.67/);
});

test("a researcher: whether large birds strike at other times of day", async ({ user }) => {
  await user.dropPublic("birdstrikes.csv");
  await user.within(8, async () => {
    await user.onColumn("Wildlife Size", "Cross-table");
    await user.choose("Columns", "Time of day");
    await user.press("Row %");
  });
  await expect(user.step).toContainText("χ² = 391.6 with 6 degrees of freedom");
  await expect(user.step.getByRole("row", { name: /^Large/ })).toContainText("47.4%");
});

test("a researcher: whether barley's yield fell from one year to the next", async ({ user }) => {
  await user.dropPublic("barley.json");
  await user.within(14, async () => {
    await user.onColumn("site", "Pivot table");
    await user.click(user.step.getByRole("group", { name: "One row for each" }).getByRole("textbox"));
    await user.click(user.page.getByRole("checkbox", { name: "variety" }));
    await user.page.keyboard.press("Escape");
    await user.choose("One column for each", "year");
    await user.choose("Fill with the", "mean");
    await user.add("paired", "Compare before and after");
  });
  await expect(user.step).toContainText(/t\(59\) = 4\.102/);
});

test("a researcher: mileage by weight, with the region held equal", async ({ user }) => {
  await user.dropPublic("cars.json");
  await user.within(8, async () => {
    await user.onColumn("Miles_per_Gallon", "Explain this");
    await user.click(user.step.getByRole("group", { name: "By", exact: true }).getByRole("textbox"));
    await user.press("None");
    for (const name of ["Weight_in_lbs", "Origin"]) await user.click(user.page.getByRole("checkbox", { name }));
  });
  await expect(user.step.getByRole("row", { name: /^Weight_in_lbs/ })).toContainText("-0.007023");
});

test("a researcher: how closely health follows the logarithm of income", async ({ user }) => {
  await user.dropPublic("gapminder-health-income.csv");
  await user.within(8, async () => {
    await user.add("logarithm", "Log and other transforms");
    await user.add("correl", "Correlations");
    await user.choose("Rank against", "health");
  });
  await expect(user.step).toContainText(/income_ln.*0\.807/);
});
