import { after, before, describe } from "node:test";
import { fileURLToPath } from "node:url";
import { files, serve } from "../../www/server/http.ts";
import { BROWSERS } from "./browsers.ts";
import { launchWebKit } from "./webkit.js";
import "./globals.js";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** WebKit's driver is Linux's alone. */
const ALL_BROWSERS = { ...BROWSERS, ...(process.platform === "linux" && { WebKit: launchWebKit }) };

/** Declares tests once for each browser. `open(url)` gives a new page. */
export const inEachBrowser = (title, declare) => inBrowsers(ALL_BROWSERS, title, declare);

/** The same for tests that click and type, which takes all of Puppeteer. */
export const inPuppeteerBrowsers = (title, declare) => inBrowsers(BROWSERS, title, declare);

function inBrowsers(browsers, title, declare) {
  for (const [name, launch] of Object.entries(browsers)) {
    describe(`${title}, in ${name}`, () => {
      let browser;
      before(async () => {
        browser = await launch();
      });
      after(() => browser?.close());
      declare(async (url) => {
        const page = await browser.newPage();
        await page.goto(url);
        return page;
      }, name);
    });
  }
}

/**
 * Declares tests once for Node and once for each browser. `run(action, ...json)` calls `action`
 * there, so it may use nothing from around it but the global `kit`, and returns JSON.
 */
export function inEachRuntime(title, declare) {
  describe(`${title}, in Node`, () => {
    declare(async (action, ...values) => JSON.parse(JSON.stringify(await action(...values))));
  });
  inEachBrowser(title, (open) => {
    let server;
    let page;
    before(async () => {
      server = await serve(() => files(ROOT));
    });
    after(() => server?.close());
    declare(async (action, ...values) => {
      page ??= await open(`${server.url}/tests/support/`);
      return JSON.parse(
        await page.evaluate(`(${action})(...${JSON.stringify(values)}).then(JSON.stringify)`),
      );
    });
  });
}
