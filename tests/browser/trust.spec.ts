import { expect, file, notebook, test } from "./quern.ts";

/** 40 patients with 15 visits each. A patient's score has nothing to do with their height or weight. */
const VISITS = file(
  "visits.csv",
  ["patient,height,weight,score"]
    .concat(
      Array.from({ length: 600 }, (_, n) => {
        const own = (salt: number) => (((n % 40) + 3) ** 3 * salt) % 101;
        return [n % 40, 140.5 + own(17) / 2, 50.5 + own(29) / 2 + n / 1000, (own(7) ** 2 % 89) + (n % 7) / 10].join();
      }),
    )
    .join("\n"),
);
const MODEL = { id: "model", step: "model", target: "score", trees: 20 };

test("a model keeps each subject out of training, and offers the other way", async ({ quern }) => {
  await quern.open(VISITS);
  const model = await quern.add("train a model");
  await quern.choose(model, "Predict", "score");
  await expect(model).toContainText("8 of the 40 values of “patient”");
  await expect(model).toContainText("not shown to beat a naive guess");
  await expect(model.getByRole("columnheader", { name: "95% interval" })).toBeVisible();

  await model.getByRole("button", { name: "Split at random instead" }).click();
  await expect(model.locator(".summary")).toContainText("Test R² 0.9");
  await expect(model).toContainText("does not hold for new ones");
});

test("a warning's button mends the split above, and can be undone", async ({ quern, page }) => {
  await quern.open(notebook("visits.csv", { id: "split", step: "split" }, MODEL), VISITS);
  const cure = quern.cell("model").getByRole("button", { name: "Keep each subject together" });
  await cure.click();
  await expect(quern.cell("split")).toContainText("keeping each patient together");
  await expect(quern.cell("model")).toContainText("not shown to beat a naive guess");
  await expect(cure).toBeHidden();
  await page.getByRole("button", { name: "Undo" }).click();
  await expect(cure).toBeVisible();
});
