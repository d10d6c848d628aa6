// Places with rules of their own about wasm.
import assert from "node:assert/strict";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { BROWSERS } from "../support/browsers.ts";
import { assertRouteWorks, DONE, withSandbox } from "./support/checks.js";
import { project, run, start } from "./support/workshop.js";

async function runInBackgroundScript(t, folder) {
  await run(folder, "wxt build");
  const browser = await BROWSERS.Chromium({ pipe: true, enableExtensions: true });
  t.after(() => browser.close());
  const id = await browser.installExtension(join(folder, ".output/chrome-mv3"));
  const script = await (await browser.waitForTarget((target) => target.url().includes(id))).worker();
  while (!(await script.evaluate(() => "run" in globalThis)));
  return script.evaluate((url) => globalThis.run(url), withSandbox("app:"));
}

test("a WXT extension's background script", async (t) => {
  assert.equal(await runInBackgroundScript(t, await project("wxt", { type: "module" })), DONE);
});

test("a WXT extension whose manifest does not allow wasm is told what to add", async (t) => {
  const folder = await project("wxt", { type: "module" });
  rmSync(join(folder, "wxt.config.ts"));
  const outcome = await runInBackgroundScript(t, folder);
  assert.match(outcome, /wxt\.config\.ts.*"extension_pages": "script-src 'self' 'wasm-unsafe-eval'"/);
});

for (const date of ["2024-01-01", "2026-01-01"]) {
  test(`Cloudflare Workers, as of ${date}`, async (t) => {
    const folder = await project("worker", { type: "module" });
    await run(folder, "wrangler deploy --dry-run --outdir out");
    await assertRouteWorks(await start(t, folder, `node serve.js ${date}`));
  });
}
