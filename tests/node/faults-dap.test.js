// A seeded simulation of two pages on one store, before a Leader whose ways keep changing.
// The client's own randomness is not seeded, so what it shows holds for any.
import assert from "node:assert/strict";
import { test } from "node:test";
import { createTask, memoryStore } from "veilkit/dap";
import { createSandbox } from "veilkit/sandbox";
import { assertIsExplained, Chaos, FAULTS, skipWaiting } from "../support/chaos.js";

const HOUR = 3_600_000;
const MEASUREMENTS = 5000;
const WAYS = {
  draft: {},
  "janus-0.7": { like: "janus-0.7", hidesErrors: true },
  "janus-main": { like: "janus-main" },
  "slow writes": { like: "janus-0.7", hidesErrors: true, writeDelaySeconds: 0.25 },
  "small bodies": { proxy: { maxBodyBytes: 2000 } },
  "proxy's 400": { proxy: { maxHeaderBytes: 10 } },
  "proxy's 502": { proxy: { status: 502 } },
};
const EVENTS = ["collection", "expiry", "fast clock", "graceful rotation", "retry-after"];

/** Notes by ID what the Leader takes. It cannot tell if the Helper's key is withdrawn, so this does. */
function watchLeader(sandbox, draft) {
  const leader = { taken: new Map(), helperKeys: new Set([128]), inFlight: new Set() };
  const isBatched = draft === "dap-18";
  async function carry(url, init) {
    const response = await sandbox.fetch(url, init);
    const errors = Buffer.from(await response.clone().arrayBuffer());
    for (let report = Buffer.from((response.ok && init.body) || []); report.length > 0; ) {
      const after = (at, width) => at + width + report.readUIntBE(at, width);
      const afterShare = (at) => after(after(at + 1, 2), 4);
      const helpersShare = afterShare(after(isBatched ? after(24, 2) : 24, 4));
      const [id, time] = [report.toString("base64url", 0, 16), Number(report.readBigUInt64BE(16))];
      if (!errors.includes(report.subarray(0, 16)) && !leader.taken.has(id)) {
        const hasHelpersKey = leader.helperKeys.has(report[helpersShare]);
        leader.taken.set(id, { n: isBatched ? time : time / 3600, hasHelpersKey });
      }
      report = report.subarray(afterShare(helpersShare));
    }
    return response;
  }
  leader.fetch = (url, init) => {
    const carrying = carry(url, init).finally(() => leader.inFlight.delete(carrying));
    leader.inFlight.add(carrying);
    return carrying;
  };
  return leader;
}

/** Keeps each report that is ever queued, by its ID. */
function watchStore() {
  const [store, reports] = [memoryStore(), new Map()];
  const idOf = (record) => Buffer.from(record).toString("base64url", 3, 19);
  const update = async (key, change) => {
    await store.update(key, change);
    const record = key.startsWith("dap/queue/") && (await store.get(key));
    if (record) reports.set(idOf(record), record.slice(3, -8));
  };
  const queuedIds = async () =>
    (await Promise.all((await store.keys("dap/queue/")).map(store.get))).filter(Boolean).map(idOf);
  return { store: { ...store, update }, reports, queuedIds };
}

for (const draft of ["dap-09", "dap-18"]) {
  test(`${draft}: of 5,000 measurements none counts twice, and each that can be counted is`, async (t) => {
    const sandbox = await createSandbox();
    const range = draft === "dap-18" ? { max: MEASUREMENTS } : { bits: 13 };
    const setup = await sandbox.addTask({ type: "sum", ...range }, { draft });
    skipWaiting(t);
    let now = Date.now();
    t.mock.method(Date, "now", () => now);
    const [leader, { store, reports, queuedIds }] = [watchLeader(sandbox, draft), watchStore()];
    const newPage = (seed) =>
      new Chaos(leader.fetch, seed, (host) => createTask({ ...setup, ...host }), { store, rarity: 12 });
    const pages = [newPage(draft), newPage(`${draft} again`)];
    const [world] = pages;

    // Measurement n has the value n and the time n hours, which a report shows in the clear.
    const [waysDrawn, sent, queued, dropped, unheard] = [new Set(), [], [], new Set(), new Set()];
    let [ways, oldestHour, helperKey] = ["draft", 0, 128];
    const setLeader = () => {
      const maxReportAgeSeconds = Math.floor((now - oldestHour * HOUR) / 1000);
      sandbox.setLeader({ ...WAYS[ways], maxReportAgeSeconds });
    };
    async function changeTheWorld(n) {
      while (leader.inFlight.size > 0) await Promise.allSettled(leader.inFlight);
      now += 30_000;
      if (world.random(1, ways.startsWith("proxy") ? 8 : 40) === 1) {
        ways = Object.keys(WAYS)[world.random(0, Object.keys(WAYS).length - 1)];
        waysDrawn.add(ways);
      }
      if (world.strikes("expiry", 150)) oldestHour = Math.max(oldestHour, n - world.random(0, 20));
      if (world.strikes("collection", 20))
        sandbox.closeHour(setup.id, new Date(world.random(n - 2, n + 9) * HOUR));
      if (world.strikes("retry-after", 200))
        sandbox.failNext("leader", { status: 503, retryAfterSeconds: 300 });
      for (const graceful of [false, true]) {
        if (!world.strikes(graceful ? "graceful rotation" : "rotation", 200)) continue;
        sandbox.rotateAggregatorKeys({ graceful });
        if (!graceful) leader.helperKeys.clear();
        leader.helperKeys.add(++helperKey);
      }
      setLeader();
    }
    async function flush(page) {
      const before = await queuedIds();
      const outcome = await page.run((task, signal) => task.flush({ signal }));
      assertIsExplained(outcome);
      for (const { id } of outcome.value?.dropped ?? []) dropped.add(id);
      if (outcome.wasStopped) for (const id of [...before, ...reports.keys()].slice(-400)) unheard.add(id);
    }
    async function measure(page, n) {
      const call = page.random(0, 1) ? "send" : "enqueue";
      const time = new Date(page.strikes("fast clock", 100) ? now + 1000 * HOUR : n * HOUR);
      const outcome = await page.run((task, signal) => task[call](n, { time, signal }));
      assertIsExplained(outcome);
      if (outcome.value && call === "send") sent.push(n);
      if (outcome.value && call === "enqueue") queued.push(outcome.value.id);
      if (page.random(1, 8) === 1) await flush(page);
    }

    for (let n = 3; n < MEASUREMENTS; n += 2) {
      await changeTheWorld(n);
      await Promise.all(pages.map((page, index) => measure(page, n + index)));
    }
    const faults = pages.flatMap((page) => Object.keys(page.faults));
    assert.deepEqual(
      [new Set(faults), waysDrawn],
      [new Set([...FAULTS, ...EVENTS]), new Set(Object.keys(WAYS))],
    );

    // The faults stop, but the Leader goes on hiding its refusals.
    [world.isCalm, ways, now] = [true, "janus-0.7", now + HOUR];
    setLeader();
    for (let count = 0; count < 3; count++) await flush(world);

    const measurements = [...leader.taken.values()].map(({ n }) => n);
    const wasTaken = new Set(measurements);
    assert.equal(wasTaken.size, measurements.length, "a measurement became two reports");
    const countable = [...leader.taken.values()]
      .filter(({ hasHelpersKey }) => hasHelpersKey)
      .map(({ n }) => n);
    const { counted, aggregate, rejections } = await sandbox.collect(setup.id);
    assert.deepEqual([counted, aggregate], [countable.length, BigInt(countable.reduce((a, b) => a + b))]);
    assert.ok(counted > 3000, `${counted} counted, ${rejections.length} rejected, ${dropped.size} dropped`);

    // In dap-18, a refusal as a replay cannot be told from a success once an answer has been lost.
    const stillQueued = new Set(await queuedIds());
    const left = queued.filter((id) => !leader.taken.has(id));
    if (draft === "dap-09") {
      assert.deepEqual(
        sent.filter((n) => !wasTaken.has(n)),
        [],
      );
      // A page that closes in mid-flush may have removed a report that the Leader had refused for good.
      assert.deepEqual(
        left.filter((id) => !(dropped.has(id) || stillQueued.has(id) || unheard.has(id))),
        [],
      );
    }
    sandbox.setLeader({ maxReportAgeSeconds: Math.floor((now - oldestHour * HOUR) / 1000) });
    const task = await createTask({ ...setup, fetch: sandbox.fetch });
    const { refused } = await task.uploadAll(left.map((id) => ({ id, bytes: reports.get(id) })));
    assert.equal(refused.length, left.length, "the Leader takes a report that the queue did not deliver");
    assert.ok(left.length > 50, `${left.length} refused, ${stillQueued.size} queued`);
    t.diagnostic(
      JSON.stringify({ counted, refused: left.length, dropped: dropped.size, queued: stillQueued.size }),
    );
  });
}
