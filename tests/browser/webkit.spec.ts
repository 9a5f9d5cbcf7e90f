// Playwright drives only its own build of WebKit, so the installed one is driven by WebDriver.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer, type AddressInfo } from "node:net";
import { webKitDriverPath } from "./browsers.ts";
import { expect, test } from "./quern.ts";

async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  server.close();
  return port;
}

test("the examples and a dropped file run in WebKit", async ({ site }) => {
  test.skip(process.platform !== "linux", "WebKitGTK's driver is for Linux");
  const port = await freePort();
  // In a group of its own, so that the screen and the browser end with it.
  const driver = spawn("xvfb-run", ["-a", webKitDriverPath(), `--port=${port}`], { detached: true, stdio: "ignore" });
  const send = async (path: string, body?: object): Promise<any> => {
    const request = body && { method: "POST", body: JSON.stringify(body) };
    const { value } = await (await fetch(`http://127.0.0.1:${port}${path}`, request)).json();
    if (value?.error) throw new Error(value.message || value.error);
    return value;
  };
  try {
    await expect(() => send("/status")).toPass();
    const session = `/session/${(await send("/session", { capabilities: {} })).sessionId}`;
    const run = (script: string, ...args: string[]) => send(`${session}/execute/sync`, { script, args });
    const shows = (words: string) =>
      expect.poll(() => run("return document.body.innerText"), { timeout: 90_000 }).toContain(words);
    const click = async (label: string): Promise<void> => {
      await shows(label);
      await run(
        "[...document.querySelectorAll('button')].find((b) => b.innerText.includes(arguments[0])).click()",
        label,
      );
    };
    const goHome = async (): Promise<void> => {
      // Under automation WebKit stores no files, so Quern asks before it leaves a notebook.
      await run("window.confirm = () => true; location.hash = ''");
      await shows("Drop a file here");
    };
    await send(`${session}/url`, { url: site.url });
    for (const [example, result] of [
      ["Draw a map", "Map of countries from 187 rows"],
      ["Classify and cluster", "rows that it had not seen"],
    ]) {
      await click(example);
      await shows(result);
      await expect.poll(() => run("return document.querySelector('canvas')?.width")).toBeGreaterThan(300);
      await goHome();
    }
    const deepest = Array.from({ length: 10 }).reduce<string>((inner) => `(${inner}${" + n".repeat(200)})`, "n");
    const cells = [
      { id: "data", step: "source", file: "a.csv" },
      { id: "sum", step: "formula", formula: deepest },
    ];
    await run(
      `const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([arguments[0]], "a.quern.json"));
      dataTransfer.items.add(new File(["n\\n3"], "a.csv"));
      window.dispatchEvent(new DragEvent("drop", { dataTransfer }));`,
      JSON.stringify({ format: 2, cells }),
    );
    await shows("6,003");
  } finally {
    process.kill(-driver.pid!);
  }
});
