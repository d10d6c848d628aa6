import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import puppeteer, { type Browser } from "puppeteer-core";

/** By name. The variables CHROMIUM and FIREFOX can say where they are. */
export const BROWSERS = {
  Chromium: (): Promise<Browser> =>
    puppeteer.launch({
      executablePath: process.env.CHROMIUM ?? onPath(["chromium", "chromium-browser", "google-chrome"]),
      // Chromium's own sandbox cannot start as root.
      args: [
        "--disable-component-update",
        "--disable-quic",
        ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []),
      ],
    }),
  Firefox: (): Promise<Browser> =>
    puppeteer.launch({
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
