import { defineConfig } from "@playwright/test";
import { chromiumPath } from "./tests/browser/browsers.ts";

export default defineConfig({
  projects: [
    { name: "browser", testDir: "tests/browser" },
    { name: "jobs", testDir: "tests/jobs" },
  ],
  timeout: 180_000,
  expect: { timeout: 30_000 },
  workers: 2,
  reporter: "list",
  use: {
    viewport: { width: 1280, height: 900 },
    actionTimeout: 30_000,
    screenshot: "only-on-failure",
    launchOptions: { executablePath: chromiumPath() },
  },
});
