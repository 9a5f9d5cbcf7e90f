import { AxeBuilder } from "@axe-core/playwright";
import type { Page } from "@playwright/test";

/** What axe finds serious or critical in the page, or in one part of it. */
export async function violations(page: Page, within = "html"): Promise<string[]> {
  const found = (await new AxeBuilder({ page }).setLegacyMode().include(within).analyze()).violations;
  return found
    .filter(({ impact }) => impact === "serious" || impact === "critical")
    .flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html.slice(0, 200)}`));
}
