// Good reports get through whatever stands beside them, and an outage costs little.
import assert from "node:assert/strict";
import { test } from "node:test";
import { createTask, memoryStore } from "veilkit/dap";
import { createSandbox } from "veilkit/sandbox";
import { skipWaiting } from "../support/chaos.js";
import { fails } from "../support/helpers.js";

const sandbox = await createSandbox();
const DAY = 86_400_000;
const daysFromNow = (days) => ({ time: new Date(Date.now() + days * DAY) });

/** Each `open` stands for a page of one site. While `site.answer` is set, it answers in the servers' place. */
async function newSite(t, leader, { draft, ...shared } = {}) {
  skipWaiting(t);
  sandbox.setLeader(leader);
  const setup = await sandbox.addTask({ type: "count" }, { draft });
  const fetch = async (url, init) => {
    site.requests += 1;
    return (site.answer ?? sandbox.fetch)(url, init);
  };
  const store = memoryStore();
  const open = (options) => createTask({ ...setup, store, fetch, ...shared, ...options });
  const counted = async () => (await sandbox.collect(setup.id)).counted;
  const site = { requests: 0, store, open, counted, task: await open() };
  return site;
}

async function repeat(count, action) {
  const results = [];
  while (results.length < count) results.push(await action());
  return results;
}

const HIDING = { like: "janus-0.7", hidesErrors: true, maxReportAgeSeconds: 7 * 86_400 };

for (const [kind, days] of [
  ["too old", -30],
  ["of a collected hour", -1],
  ["from a fast clock", 3],
]) {
  test(`good reports leave within three flushes from among 150 unseen refusals: ${kind}`, async (t) => {
    for (const goodAt of [[0], [150], [1, 77, 78], [40, 80, 120]]) {
      const { task, open, counted } = await newSite(t, HIDING, { retries: 0 });
      const bad = daysFromNow(days);
      if (days === -1) sandbox.closeHour(task.id, bad.time);
      const reports = [];
      for (let index = 0; index < 150 + goodAt.length; index++) {
        const options = goodAt.includes(index) ? {} : bad;
        await task.enqueue(true, options);
        reports.push(await task.createReport(true, options));
      }
      await repeat(3, async () => (await open()).flush());
      assert.equal(await counted(), goodAt.length);
      const { refused } = await task.uploadAll(reports);
      assert.deepEqual([refused.length, await counted()], [150, 2 * goodAt.length]);
    }
  });
}

test("a report for a deleted key is given up after five flushes in which others got through", async (t) => {
  const { task, open, store } = await newSite(t, HIDING);
  const { id } = await task.enqueue(true);
  sandbox.rotateAggregatorKeys();
  assert.deepEqual(
    (await repeat(9, task.flush)).flatMap(({ dropped }) => dropped),
    [],
  );
  const flushes = await repeat(5, async () => {
    await task.enqueue(true);
    return (await open()).flush();
  });
  assert.deepEqual(
    flushes.map(({ sent, pending }) => `${sent} ${pending}`),
    ["1 1", "1 1", "1 1", "1 1", "1 0"],
  );
  const [dropped] = flushes[4].dropped;
  assert.deepEqual([dropped.id, dropped.error.code], [id, "network"]);
  assert.match(dropped.error.message, /kept failing while others got through/);
  assert.deepEqual(await store.keys("dap/history/"), []);
});

test("flushes that are all cut short do not all begin with the same refused reports", async (t) => {
  const site = await newSite(t, { maxReportAgeSeconds: 86_400 });
  await repeat(40, () => site.task.enqueue(true, daysFromNow(-30)));
  await site.task.enqueue(true);
  await repeat(3, async () => {
    const controller = new AbortController();
    site.requests = 0;
    site.answer = (...request) => (site.requests > 25 ? controller.abort() : sandbox.fetch(...request));
    await assert.rejects((await site.open()).flush({ signal: controller.signal }), { name: "AbortError" });
  });
  assert.equal(await site.counted(), 1);
});

test("a queue that is full of refused reports takes a new one, and so empties", async (t) => {
  const { task, counted } = await newSite(t, HIDING, { maxQueuedReports: 20 });
  await repeat(20, () => task.enqueue(true, daysFromNow(-30)));
  await fails(task.enqueue(true), "storage", /full/);
  await repeat(3, task.flush);
  const flushes = await repeat(5, () => task.enqueue(true).then(() => task.flush()));
  assert.deepEqual([flushes[4].dropped.length, flushes[4].pending, await counted()], [20, 0, 5]);
});

for (const draft of ["dap-09", "dap-18"]) {
  test(`${draft}: an outage or a proxy's page costs a flush ten requests at most, and no report`, async (t) => {
    const site = await newSite(t, {}, { draft });
    await repeat(60, () => site.task.enqueue(true));
    const page = (status) => () =>
      new Response("<h1>No</h1>", { status, headers: { "content-type": "text/html" } });
    for (site.answer of [
      () => Promise.reject(new TypeError("offline")),
      ...[200, 400, 403, 410, 502].map(page),
    ]) {
      await repeat(7, async () => {
        site.requests = 0;
        const { error, ...counts } = await site.task.flush();
        assert.deepEqual(counts, { sent: 0, pending: 60, dropped: [] });
        assert.ok(error && site.requests <= 10, `${site.requests} requests`);
      });
    }
    site.answer = undefined;
    assert.deepEqual(await site.task.flush(), { sent: 60, pending: 0, dropped: [] });
  });
}

test("dap-18: batches shrink until a proxy lets them by", async (t) => {
  const { task, counted } = await newSite(t, { proxy: { maxBodyBytes: 2000 } }, { draft: "dap-18" });
  await repeat(300, () => task.enqueue(true));
  assert.deepEqual([await task.flush(), await counted()], [{ sent: 300, pending: 0, dropped: [] }, 300]);
});

test("eight uploads are in flight at once", async (t) => {
  const site = await newSite(t, { writeDelaySeconds: 0.25 });
  const reports = await repeat(40, () => site.task.enqueue(true).then(() => site.task.createReport(true)));
  for (const deliver of [site.task.flush, () => site.task.uploadAll(reports)]) {
    let [inFlight, most] = [0, 0];
    site.answer = async (...request) => {
      most = Math.max(most, ++inFlight);
      return sandbox.fetch(...request).finally(() => inFlight--);
    };
    await deliver();
    assert.equal(most, 8);
  }
  assert.equal(await site.counted(), 80);
});

test("`enqueue` asks no more of the store when the queue is long, on a new page either", async (t) => {
  const { store, task, open } = await newSite(t, {}, { maxQueuedReports: 4000 });
  await task.enqueue(true);
  const [first] = await store.keys("dap/queue/");
  const record = await store.get(first);
  let calls = 0;
  const counting =
    (name) =>
    (...values) =>
      ++calls && store[name](...values);
  const watched = { keys: assert.fail, get: counting("get"), update: counting("update") };
  const callsAt = async (length) => {
    for (let slot = 0; slot < length; slot++) await store.update(first.replace(/0$/, slot), () => record);
    const page = await open({ store: watched });
    return repeat(2, async () => {
      calls = 0;
      await page.enqueue(true);
      return calls;
    });
  };
  // A page's first call finds the queue's end by bisection, and both read the two keys.
  for (const [first, second] of [await callsAt(10), await callsAt(3000)]) {
    assert.ok(first <= 15 && second === 3, `${first} and ${second} calls`);
  }
});

test("`Retry-After` holds for later flushes and other pages, by the server's clock", async (t) => {
  const start = Date.now();
  t.mock.timers.enable({ apis: ["Date"], now: start });
  const dated = { date: new Date(0).toUTCString(), "retry-after": new Date(3_600_000).toUTCString() };
  for (const [status, headers, trigger] of [
    [429, { "retry-after": "3600" }, async (task) => (await task.flush()).error],
    [503, dated, (task) => fails(task.send(true), "rejected")],
  ]) {
    t.mock.timers.setTime(start);
    const site = await newSite(t, {});
    await repeat(9, () => site.task.enqueue(true));
    [site.requests, site.answer] = [0, () => new Response(null, { status, headers })];
    assert.equal((await trigger(site.task)).retryAfterSeconds, 3600);

    site.answer = undefined;
    t.mock.timers.setTime(start + 3_000_000);
    const { error, pending } = await (await site.open()).flush();
    assert.deepEqual([error.status, error.retryAfterSeconds, pending, site.requests], [status, 600, 9, 1]);
    t.mock.timers.setTime(start + 3_600_000);
    assert.deepEqual([(await site.task.flush()).sent, await site.store.keys("dap/pause/")], [9, []]);
  }
});

test("dap-18: a replay is a loss for a new report, and a success for one that may have arrived", async (t) => {
  const { task, open, counted } = await newSite(t, { like: "janus-main" }, { draft: "dap-18", retries: 0 });
  const yesterday = daysFromNow(-1);
  sandbox.closeHour(task.id, yesterday.time);
  assert.equal((await fails(task.send(true, yesterday), "rejected", /collected/)).problem, "reportReplayed");
  await task.enqueue(true, yesterday);
  assert.equal((await task.flush()).dropped[0].error.problem, "reportReplayed");

  sandbox.setLeader({ like: "draft" });
  await task.enqueue(true);
  sandbox.failNext("leader", "lostAnswer");
  await task.flush();
  assert.deepEqual(await (await open()).flush(), { sent: 1, pending: 0, dropped: [] });

  await repeat(30, () => task.enqueue(true));
  const together = await Promise.all([task, await open(), await open()].map((page) => page.flush()));
  const sent = together.reduce((sum, { sent }) => sum + sent, 0);
  assert.deepEqual([sent, together.flatMap(({ dropped }) => dropped), await counted()], [30, [], 31]);
});

test("each of Janus's refusals names its likely cure", async (t) => {
  const site = await newSite(t, {});
  await site.task.createReport(true);
  for (const [name, detail, cure] of [
    ["unrecognizedTask", undefined, /check the task's id.*use createTask/],
    ["reportTooEarly", undefined, /clock/],
    ["reportRejected", "Task has expired.", /use a new one/],
    ["reportRejected", "Report timestamp is too old.", /flush sooner/],
    ["reportRejected", "Report falls into a time interval that…", /collect later/],
    ["reportRejected", "Report could not be decoded.", /length, bits and chunkLength/],
    ["reportRejected", "Report share could not be decrypted.", /check that draft/],
  ]) {
    site.answer = () =>
      Response.json({ type: `urn:ietf:params:ppm:dap:error:${name}`, detail }, { status: 400 });
    await fails(site.task.send(true), "rejected", cure);
  }
  site.answer = () => Promise.reject(new TypeError("offline"));
  assert.doesNotMatch((await fails(site.task.send(true), "network")).message, /CORS/);
});
