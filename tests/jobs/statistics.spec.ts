// A survey's tables, a test and a regression on real files, each with its right answer and a budget of clicks.
import { expect, test } from "./user.ts";

test("10: which films were seen", async ({ user }) => {
  await user.drop("StarWars.csv");
  await user.within(6, () => user.add("tick", "Tick all that apply"));
  await expect(user.step).toContainText("Of the 835 who answered");
  await expect(user.step.getByRole("row", { name: /Episode V / })).toContainText(/758.*90\.8%/);
  await expect(user.step.getByRole("row", { name: /Episode III / })).toContainText(/550.*65\.9%/);
});

test("11: opinions of Han Solo in their own order", async ({ user }) => {
  await user.drop("StarWars.csv");
  await user.within(8, () => user.add("rating", "Rating scales"));
  await expect(user.step.locator("canvas")).toBeVisible();
  await expect(user.step.getByRole("row", { name: /Han Solo/ })).toContainText(
    /\(610\).*\(151\).*\(44\).*\(8\).*\(1\).*\(15\)/,
  );
  await expect(user.step.getByRole("row").first()).toContainText(/Very favorably.*Very unfavorably.*Unfamiliar/);
});

test("12: seen any film, by gender", async ({ user }) => {
  await user.drop("StarWars.csv");
  await user.within(8, async () => {
    await user.onColumn("Gender", "Cross-table");
    await user.choose("Columns", "Have you seen any of the 6 films in the Star Wars franchise?");
    await user.press("Row %");
  });
  await expect(user.step.getByRole("row", { name: /^Female/ })).toContainText("72.3%");
  await expect(user.step.getByRole("row", { name: /^Male/ })).toContainText("85.1%");
});

test("13: tips at dinner and at lunch", async ({ user }) => {
  await user.drop("tips.csv");
  await user.within(6, async () => {
    await user.onColumn("tip", "Compare between groups");
    await user.choose("Groups", "time");
  });
  await expect(user.step).toContainText(/Welch's t-test on 244 rows: t\([\d.]+\) = 2\.059, p = 0\.041/);
  await expect(user.step).toContainText(/higher for Dinner.*0\.015 to 0\.734/);
});

test("14: tip on bill and smoker", async ({ user, page }) => {
  await user.drop("tips.csv");
  await user.within(8, async () => {
    await user.onColumn("tip", "Explain this");
    await user.click(user.step.getByRole("group", { name: "By", exact: true }).getByRole("textbox"));
    await user.click(page.getByRole("checkbox", { name: "smoker" }));
  });
  await expect(user.step).toContainText("on all 244 rows");
  await expect(user.step.getByRole("row", { name: /^total_bill/ })).toContainText(/0\.1057.*0\.0912 to 0\.1203/);
  await expect(user.step.getByRole("row", { name: /^smoker/ })).toContainText("-0.1489");
});
