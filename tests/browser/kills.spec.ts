// Kills the page at random moments of editing, replacing a file and migrating. `scripts/test kills` does so 100 times.
import { chromium, type Page } from "@playwright/test";
import { chromiumPath } from "./browsers.ts";
import { expect, Quern, test } from "./quern.ts";

const KILLS = Number(process.env.QUERN_KILLS ?? 9);
const FIRST_ROWS = 3;

/** The title counts the edits, and the file's number of rows its replacements. Both only go up. */
type State = { edits: number; rows: number };

/** Stores a notebook as the first release did. Its first edit migrates it. */
async function storeInFormat1([id, rows]: readonly [string, number]): Promise<void> {
  const opening = indexedDB.open("quern", 1);
  await new Promise((opened) => opening.addEventListener("success", opened));
  const data = new Blob([`n,t\n${"1,a\n".repeat(rows)}`]);
  const text = JSON.stringify({ format: 1, title: "0", cells: [{ id: "data", step: "source", file: "a.csv" }] });
  const record = { id, title: "0", text, revision: 1, modified: 0, files: [["a.csv", data.size]] };
  const writing = opening.result.transaction(["notebooks", "files"], "readwrite");
  writing.objectStore("notebooks").put(JSON.stringify(record), id);
  writing.objectStore("files").put(data, `${id}/a.csv`);
  await new Promise((written) => writing.addEventListener("complete", written));
  opening.result.close();
}

/** Edits without end, and logs all that the page shows as saved. */
function keepEditing([start, pauses]: readonly [State, number[]]): void {
  const title = document.querySelector<HTMLInputElement>(".notebook-title")!;
  const text = (selector: string): string => document.querySelector(selector)?.textContent ?? "";
  let { edits, rows } = start;
  const act = (turn: number): void => {
    const shown = { edits, rows: parseInt(text("[data-cell] .summary")) || 0 };
    console.log(text(".saved") === "Saved in this browser" ? `saved ${JSON.stringify(shown)}` : text(".saved"));
    const pause = pauses[turn % pauses.length];
    if (pause % 3) {
      title.value = String(++edits);
      title.dispatchEvent(new Event("input", { bubbles: true }));
    } else {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([`n,t\n${`1,${"a".repeat(pause * 200 + 1)}\n`.repeat(++rows)}`], "a.csv"));
      window.dispatchEvent(new DragEvent("drop", { dataTransfer }));
    }
    setTimeout(() => act(turn + 1), pause);
  };
  act(0);
}

async function opened(page: Page, address: string): Promise<State> {
  await page.goto(address);
  const cell = new Quern(page).cell("data");
  await expect(cell).toHaveAttribute("data-status", "ok");
  const edits = Number(await page.getByLabel("Notebook title").inputValue());
  return { edits, rows: parseInt(await cell.locator(".summary").innerText()) };
}

for (const isTight of [false, true]) {
  test(`what is shown as saved outlives a kill${isTight ? ", as the quota runs out" : ""}`, async ({ site }, info) => {
    test.setTimeout(60_000 + KILLS * 10_000);
    // A profile on disk, since a private window keeps its storage in memory.
    const options = { executablePath: chromiumPath(), serviceWorkers: "block" } as const;
    const context = await chromium.launchPersistentContext(info.outputPath("profile"), options);
    const [home, origin] = [await context.newPage(), new URL(site.url).origin];
    const storage = await context.newCDPSession(home);
    // Chromium remembers for a while how much room it had, so the quota is small from the start.
    const leaveRoom = async (bytes: number): Promise<void> => {
      if (!isTight) return;
      const { usage } = await storage.send("Storage.getUsageAndQuota", { origin });
      await storage.send("Storage.overrideQuotaForOrigin", { origin, quotaSize: usage + 1 + bytes });
    };
    await home.goto(`${site.url}icon.svg`);
    await leaveRoom(30_000);
    await home.goto(site.url);
    await expect.poll(() => home.evaluate(async () => (await indexedDB.databases()).length)).toBe(1);
    let [seed, id, saved] = [1, "", { edits: 0, rows: 0 }];
    const random = (below: number): number => (seed = (seed * 48_271) % 2_147_483_647) % below;
    const seen = new Map<string, number>();

    for (let kill = 0; kill <= KILLS; kill++) {
      let page = await context.newPage();
      let state = id ? await opened(page, `${site.url}#${id}`) : saved;
      expect(state.edits, `edits after kill ${kill}`).toBeGreaterThanOrEqual(saved.edits);
      expect(state.rows, `rows after kill ${kill}`).toBeGreaterThanOrEqual(saved.rows);
      if (kill === KILLS) break;
      if (kill % 3 === 0) {
        await leaveRoom(30_000);
        id = `round${kill}`;
        await home.evaluate(storeInFormat1, [id, FIRST_ROWS] as const);
        await page.close();
        page = await context.newPage();
        state = await opened(page, `${site.url}#${id}`);
      }
      saved = state;
      await leaveRoom(random(60_000));
      page.on("console", (message) => {
        const [status, shown] = message.text().split(/ (?=\{)/);
        seen.set(status, (seen.get(status) ?? 0) + 1);
        if (shown) saved = { edits: JSON.parse(shown).edits, rows: Math.max(saved.rows, JSON.parse(shown).rows) };
      });
      const session = await context.newCDPSession(page);
      const pauses = Array.from({ length: 50 }, () => (random(5) ? random(30) : 200 + random(100)));
      await page.evaluate(keepEditing, [state, pauses] as const);
      await page.waitForTimeout(random(kill % 3 ? 1200 : 60));
      const crashed = page.waitForEvent("crash");
      void session.send("Page.crash").catch(() => "the page cannot answer");
      await crashed;
      await page.close();
    }
    console.log(Object.fromEntries(seen));
    // The kills prove nothing unless these were all met.
    for (const status of ["saved", isTight ? "Not saved" : "Saving…"]) expect([...seen.keys()]).toContain(status);
    await context.close();
  });
}
