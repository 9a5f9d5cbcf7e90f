import { expect, file, test } from "./quern.ts";

const DEALS = file(
  "deals.csv",
  [
    "stage,worth,took,closed",
    "won,1200.505,41:00:00,2024-06-01",
    "lead,300,7:30:00,2024-06-02",
    "bid,80.1,26:15:00,2024-06-06",
    "won,15,0:45:00,2024-06-06",
  ].join("\n"),
);

test("values are dragged into an order, which the steps below follow", async ({ quern, page }) => {
  await quern.open(DEALS);
  await quern.menu(quern.cell("deals").getByRole("button", { name: /^stage/ }), "Put values in order");
  const order = quern.cell("order_values");
  const values = order.getByRole("listitem");
  await expect(values).toHaveText(["bid", "lead", "won"]);

  await values.first().dragTo(values.last());
  await expect(values).toHaveText(["lead", "won", "bid"]);
  await expect(order.getByRole("button", { name: "bid", exact: true })).toBeFocused();
  await page.keyboard.press("ArrowUp");
  await expect(values).toHaveText(["lead", "bid", "won"]);
  await expect(order.getByRole("status").filter({ hasText: "bid is now 2 of 3" })).toBeAttached();

  const distinct = await quern.add("distinct values");
  await quern.tick(distinct, "Columns", ["stage"]);
  await quern.shows(distinct, ["lead", "bid", "won"]);
});

test("a label and a format show in the table, and a filter compares what is shown", async ({ quern }) => {
  await quern.open(DEALS);
  await quern.menu(quern.cell("deals").getByRole("button", { name: /^worth/ }), "Label and format");
  const format = quern.cell("label_columns");
  await quern.type(format, "Label", "Value of the deal");
  await quern.choose(format, "Show as", "a number with fixed decimals");
  await quern.type(format, "Before it", "$");
  await quern.shows(format, ["won,$1,200.51,41:00:00,2024-06-01"]);
  await expect(format.getByRole("columnheader", { name: /Value of the deal/ })).toBeVisible();

  const filter = await quern.add("filter rows");
  await quern.choose(filter, "Column", "worth");
  await quern.type(filter, "Value", "$1,200.51");
  await expect(filter).toContainText("4 → 1 row");
});

test("a split's warning makes room for every piece", async ({ quern }) => {
  await quern.open(file("trips.csv", "id,by\n1,Bus Car Tram\n2,Car"));
  const split = await quern.add("split text");
  await expect(split).toContainText("more than 2 pieces");
  await split.getByRole("button", { name: "Make 3 columns" }).click();
  await quern.shows(split, ["1,Bus Car Tram,Bus,Car,Tram"]);
});
