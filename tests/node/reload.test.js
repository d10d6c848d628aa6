// A tab's reload, before a double of the browser. tests/browser has it in real ones.
import assert from "node:assert/strict";
import { test } from "node:test";
import { setImmediate } from "node:timers/promises";
import { Reload } from "../../js/extension/reload.ts";

const url = "https://origin.example/";

/** Lets 15 s pass after a reload, and gives how that ended and how often the script was kept awake. */
async function afterReload(t, onReload) {
  t.mock.timers.enable({ apis: ["setTimeout"] });
  const [reload, getPlatformInfo] = [new Reload(1, url, false, []), t.mock.fn()];
  globalThis.chrome = {
    declarativeNetRequest: { updateSessionRules() {} },
    runtime: { getPlatformInfo },
    tabs: { get: async () => ({ url, status: "complete" }), reload: async () => onReload(reload) },
  };
  const navigator = { locks: { request: (_name, _options, work) => work({}) } };
  Object.defineProperty(globalThis, "navigator", { value: navigator, configurable: true });
  const outcome = reload
    .run(async () => "PrivateToken token=AAAA")
    .then(
      () => "sent",
      (error) => (reload.signal.aborted ? "aborted" : error.code),
    );
  for (let seconds = 0; seconds < 15; seconds++) {
    await setImmediate();
    t.mock.timers.tick(1000);
  }
  return [await outcome, getPlatformInfo.mock.callCount()];
}

for (const [name, onReload, expected] of [
  ["has its request", (reload) => reload.onSent(), ["sent", 0]],
  ["is aborted", (reload) => reload.abort(), ["aborted", 0]],
  ["makes no request", () => {}, ["unsupported", 10]],
]) {
  test(`a reload that ${name} keeps the script awake for ${expected[1]} s`, async (t) => {
    assert.deepEqual(await afterReload(t, onReload), expected);
  });
}
