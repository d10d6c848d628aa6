import type { Browser, Page } from "puppeteer-core";
import { BROWSERS } from "../tests/support/browsers.ts";
import { BUNDLES } from "./bundles.ts";
import type * as Jobs from "./jobs/index.ts";

type Callable = Omit<typeof Jobs, "JOBS">;

/** Without these, Firefox rounds its clock and adds jitter, even in an isolated page. */
const FINE_CLOCK = {
  "privacy.reduceTimerPrecision": false,
  "privacy.reduceTimerPrecision.unconditional": false,
};

export function launch(name: keyof typeof BROWSERS): Promise<Browser> {
  return BROWSERS[name]({ protocolTimeout: 600_000, extraPrefsFirefox: FINE_CLOCK });
}

/** The page has a cache and storage of its own, both empty. */
export async function inNewPage<T>(
  browser: Browser,
  site: string,
  use: (page: Page) => Promise<T>,
): Promise<T> {
  const context = await browser.createBrowserContext();
  try {
    const page = await context.newPage();
    await page.goto(site);
    return await use(page);
  } finally {
    await context.close();
  }
}

/** Calls an export of bench/jobs/index.ts. */
export function callIn<Name extends keyof Callable>(
  page: Page,
  name: Name,
  ...parameters: Parameters<Callable[Name]>
): ReturnType<Callable[Name]> {
  const call = `import("/${BUNDLES}/jobs.js").then((jobs) => jobs.${name}(...${JSON.stringify(parameters)}))`;
  return page.evaluate(call) as ReturnType<Callable[Name]>;
}
