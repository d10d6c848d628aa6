// Telemetry in IndexedDB, with real tabs and reloads.
import assert from "node:assert/strict";
import { test } from "node:test";
import { files } from "../../www/server/http.ts";
import { until } from "../support/extension.js";
import { serveDuring, serveSandbox } from "../support/helpers.js";
import { inEachBrowser, ROOT } from "../support/runtimes.js";

/** Runs in the page, whose clock is `minutesSlow`. */
async function openTelemetry(setup, minutesSlow) {
  const { now } = Date;
  Date.now = () => now() - minutesSlow * 60_000;
  const { createTelemetry } = await import("/pkg/telemetry.js");
  const metrics = { m: { task: await kit.createTask(setup), cover: 0, combine: "sum" } };
  globalThis.telemetry = await createTelemetry({ metrics, periodSeconds: 3600, consent: () => true });
}

inEachBrowser("a page's telemetry", (open) => {
  async function newSite(t, wrap) {
    const sandbox = await serveSandbox(t, wrap);
    const setup = await sandbox.addTask({ type: "sum", bits: 8 });
    const url = `${await serveDuring(t, () => files(ROOT))}/tests/support/`;
    async function newTab(minutesSlow) {
      const page = await open(url);
      t.after(() => page.isClosed() || page.close());
      await page.evaluate(`(${openTelemetry})(${JSON.stringify(setup)}, ${minutesSlow})`);
      return page;
    }
    // A visit five hours ago began the schedule, so a report is overdue.
    await (await newTab(300)).evaluate(async () => void (await telemetry.nextAt()));
    return { sandbox, newTab, collect: () => sandbox.collect(setup.id) };
  }

  test("is recorded in three tabs without a request, and leaves in one report", async (t) => {
    const { sandbox, newTab, collect } = await newSite(t);
    const tabs = [await newTab(0), await newTab(0), await newTab(0)];
    const inAll = (action) => Promise.all(tabs.map((tab) => tab.evaluate(action)));
    // In the middle of an hour, so that no second period begins.
    const middle = Math.floor(Date.now() / 3_600_000) * 3_600_000 - 1_800_000;
    await inAll(`void (Date.now = () => ${middle})`);
    sandbox.seen.length = 0;
    await inAll(async () => void (await Promise.all([1, 2, 3, 4].map((n) => telemetry.record("m", n)))));
    assert.deepEqual(sandbox.seen, []);
    const sent = await inAll(async () => (await telemetry.tick()).flushed.m?.sent ?? 0);
    assert.deepEqual(
      [sent.sort(), await collect()],
      [[0, 0, 1], { counted: 1, rejections: [], aggregate: 30n }],
    );
  });

  test("counts once if its tab is closed before the Leader's answer", async (t) => {
    const bodies = [];
    const { newTab, collect } = await newSite(t, (sandbox) => async (request) => {
      if (request.method !== "PUT") return sandbox.fetch(request);
      const body = Buffer.from(await request.clone().arrayBuffer()).toString("hex");
      const response = await sandbox.fetch(request);
      return bodies.push(body) === 1 ? new Promise(() => {}) : response;
    });
    const first = await newTab(120);
    await first.evaluate(async () => {
      await telemetry.record("m", 7);
      telemetry.start();
    });
    await until(() => bodies.length > 0);
    await first.close();
    await (await newTab(0)).evaluate(() => void telemetry.start());
    await until(() => bodies.filter((body) => body === bodies[0]).length > 1);
    assert.equal((await collect()).aggregate, 7n);
  });
});
