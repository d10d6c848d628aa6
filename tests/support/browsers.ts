import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import puppeteer, { type Browser, type LaunchOptions } from "puppeteer-core";

/** By name. The variables CHROMIUM and FIREFOX can say where they are. */
export const BROWSERS = {
  Chromium: (options?: LaunchOptions): Promise<Browser> =>
    puppeteer.launch({
      ...options,
      executablePath: process.env.CHROMIUM ?? onPath(["chromium", "chromium-browser", "google-chrome"]),
      // Chromium's own sandbox cannot start as root.
      args: [
        "--disable-component-update",
        "--disable-quic",
        ...(options?.args ?? []),
        ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []),
      ],
    }),
  Firefox: (options?: LaunchOptions): Promise<Browser> =>
    puppeteer.launch({
      ...options,
      browser: "firefox",
      executablePath: process.env.FIREFOX ?? onPath(["firefox-esr", "firefox"]),
    }),
};

function onPath(names: string[]): string {
  const folders = process.env.PATH?.split(delimiter) ?? [];
  const found = names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
  if (!found) throw new Error(`${names[0]} is not on PATH: run scripts/setup.sh`);
  return found;
}
