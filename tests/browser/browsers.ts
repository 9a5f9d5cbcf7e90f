// The installed browsers. Playwright's own downloads are not used.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

const MAC_FOLDERS = ["Google Chrome", "Chromium", "Firefox"].map((app) => `/Applications/${app}.app/Contents/MacOS`);

function installed(setting: string, ...names: string[]): string {
  const candidates = [...(process.env.PATH ?? "").split(delimiter), ...MAC_FOLDERS].flatMap((folder) =>
    names.map((name) => join(folder, name)),
  );
  const found = process.env[setting] ?? candidates.find(existsSync);
  if (!found) throw new Error(`${names[0]} is not on PATH. Install it, or set ${setting} to its program.`);
  return found;
}

export const chromiumPath = (): string =>
  installed("CHROMIUM", "chromium", "chromium-browser", "google-chrome", "Google Chrome");
export const firefoxPath = (): string => installed("FIREFOX", "firefox-esr", "firefox");
export const webKitDriverPath = (): string => installed("WEBKIT_DRIVER", "WebKitWebDriver");
