// A model on a real file, and the rows to act on, within a budget of clicks.
import { expect, test } from "./user.ts";

test("18: the 100 customers most likely to leave, and why the first", async ({ user }) => {
  await user.drop("../accuracy/telco.csv");
  let first = "";
  await user.within(8, async () => {
    await user.onColumn("churn", "Predict this");
    await user.press("The highest 100, with reasons");
    await expect(user.step).toContainText("The highest 100 of 7,043 rows");
    await expect(user.step).toContainText("those of a model that had not seen it");
    await expect(user.step.getByRole("gridcell", { name: /^▲ / }).first()).toBeVisible();
    const header = user.step.getByRole("columnheader").filter({ has: user.page.getByText("row", { exact: true }) });
    const place = await header.getAttribute("aria-colindex");
    first = await user.step.locator(`td[aria-colindex="${place}"]`).first().innerText();
    await user.click(user.step.getByRole("tab", { name: "One row" }));
  });
  await expect(user.step).toContainText(`Row ${first} has`);
  await expect(user.step).toContainText(
    / has a [89]\d[\d.]*% chance of churn = Yes\. It is pushed up most by .*tenure = 1\b/,
  );
});

test("17: twelve more months of airline passengers", async ({ user }) => {
  await user.drop("airline-passengers.csv");
  await user.within(2, async () => {
    await user.press("Forecast Passengers");
    await expect(user.step).toContainText("12 months ahead, from 144 months");
    await expect(user.step).toContainText("with a yearly season");
    await expect(user.step).toContainText(/about 4[45]\d\.?\d* for Jan 1961 \(likely 4\d\d/);
    await expect(user.step).toContainText("It beats the naive guess");
    await expect(user.step.getByRole("img", { name: /the forecast and its band/ })).toBeVisible();
    await user.click(user.step.getByRole("tab", { name: "Backtest" }));
  });
  await expect(user.step).toContainText("Repeating the last year (seasonal naive)");
});
