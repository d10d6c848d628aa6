// Loads the example extension into each browser.
import assert from "node:assert/strict";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { bundle, extensionConfig } from "../../webpack.config.js";
import { BROWSERS } from "./browsers.ts";

const FIREFOX_HOST = "0a5c9f1e-7b0d-4a6e-9c3f-2d8e4b6a1c70";
const FIREFOX_IDLE_MILLISECONDS = 3000;

/** The example as it is, and for the tests scripts that put the rest of the kit within their reach. */
export async function buildExample() {
  const folder = mkdtempSync(join(tmpdir(), "veilkit-extension-"));
  const config = extensionConfig(folder);
  config.entry.probe = "../../tests/support/extension-probe.js";
  config.entry.background.push("../../tests/support/flushing-probe.js");
  await bundle(config);
  return { folder, remove: () => rmSync(folder, { recursive: true }) };
}

/** Waits for `condition`, and fails the test if it takes very long. */
export async function until(condition) {
  for (let tries = 0; tries < 600; tries++) {
    const value = await condition();
    if (value) return value;
    await setTimeout(50);
  }
  assert.fail(`never true: ${condition}`);
}

/** By browser: gives it, the popup's URL, and a way to have the background script stopped. */
export const INSTALLERS = {
  async Chromium(folder) {
    const browser = await BROWSERS.Chromium({ pipe: true, enableExtensions: true });
    const id = await browser.installExtension(folder);
    async function stopBackground(page) {
      const worker = await browser.waitForTarget((target) => target.url().endsWith("background.js"));
      await (await worker.worker()).close();
      await until(() =>
        page.evaluate(
          async () => (await chrome.runtime.getContexts({ contextTypes: ["BACKGROUND"] })).length === 0,
        ),
      );
    }
    return { browser, popupUrl: `chrome-extension://${id}/popup.html`, stopBackground };
  },

  async Firefox(folder) {
    const browser = await BROWSERS.Firefox({
      args: ["--remote-allow-system-access"],
      extraPrefsFirefox: {
        "extensions.webextensions.uuids": JSON.stringify({ "example@veilkit.invalid": FIREFOX_HOST }),
        "extensions.background.idle.timeout": FIREFOX_IDLE_MILLISECONDS,
      },
    });
    await browser.installExtension(folder);
    const stopBackground = (page) =>
      until(() =>
        page.evaluate(
          async () => (await chrome.runtime.getContexts({ contextTypes: ["BACKGROUND"] })).length === 0,
        ),
      );
    return { browser, popupUrl: `moz-extension://${FIREFOX_HOST}/popup.html`, stopBackground };
  },
};
