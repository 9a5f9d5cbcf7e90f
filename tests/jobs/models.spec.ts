// A model on a real file, and the rows to act on, within a budget of clicks.
import { expect, test } from "./user.ts";

test("18: the 100 customers most likely to leave, and why the first", async ({ user }) => {
  await user.drop("../accuracy/telco.csv");
  await user.within(8, async () => {
    await user.onColumn("churn", "Predict this");
    await user.press("The highest 100, with reasons");
    await expect(user.step).toContainText("The highest 100 of 7,043 rows");
    await expect(user.step).toContainText("those of a model that had not seen it");
    await expect(user.step.getByRole("gridcell", { name: /^▲ / }).first()).toBeVisible();
    await user.click(user.step.getByRole("tab", { name: "One row" }));
  });
  await expect(user.step).toContainText(
    /Row 1 has a [89]\d[\d.]*% chance of churn = Yes\. It is pushed up most by .*tenure = 1\b/,
  );
});
