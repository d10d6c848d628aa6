// Has a page or a server do the jobs of projects/jobs.js against a sandbox.
import assert from "node:assert/strict";
import { after } from "node:test";
import { createSandbox } from "veilkit/sandbox";
import { serve } from "../../../cli/sandbox/serve.ts";
import { BROWSERS } from "../../support/browsers.ts";

export const DONE = "outcome: 1 200 200 hello";
/** How every wasm file begins, in base64. */
const INLINED = "AGFzbQ";

const sandbox = await serve(async (url) => (await createSandbox({ url })).fetch);
const browser = await BROWSERS.Chromium();
after(() => Promise.all([sandbox.close(), browser.close()]));

export const withSandbox = (url) => `${url}?sandbox=${sandbox.url}`;

export async function assertRouteWorks(url) {
  assert.equal(await (await fetch(withSandbox(url))).text(), DONE);
}

/** With `emitsFiles`, the page must download the four wasm files that it needs, and no other wasm in any form. */
export async function assertPageWorks(url, { emitsFiles = false } = {}) {
  const context = await browser.createBrowserContext();
  try {
    const [page, downloads] = [await context.newPage(), []];
    // Not Nuxt's own prefetching, which takes every file of a build once the browser is idle.
    const isNeeded = (request) =>
      request.url().startsWith(url) &&
      !request.headers()["sec-purpose"] &&
      request.resourceType() !== "prefetch";
    page.on("request", (request) => isNeeded(request) && downloads.push(request.url()));
    await page.goto(withSandbox(`${url}/`), { timeout: 120_000 });
    await page.waitForFunction(() => document.title.startsWith("outcome"), { timeout: 120_000 });
    assert.equal(await page.title(), DONE);

    const wasmFiles = downloads.flatMap((address) => address.match(/(\w+)[^/]*\.wasm\b/)?.[1] ?? []);
    assert.deepEqual(wasmFiles, emitsFiles ? ["dap", "tokens", "type2", "receipts"] : []);
    for (const script of emitsFiles ? downloads.filter((address) => /\.js\b/.test(address)) : []) {
      assert.ok(!(await (await fetch(script)).text()).includes(INLINED), `${script} holds wasm`);
    }
  } finally {
    await context.close();
  }
}
