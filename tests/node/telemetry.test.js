import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { setImmediate } from "node:timers/promises";
import { createTask, encodeTaskConfig, joinTask, memoryStore } from "veilkit/dap";
import { createTelemetry } from "veilkit/telemetry";
import { fails } from "../support/helpers.js";
import {
  clock,
  DAY,
  HOUR,
  headerOf,
  newApp,
  runUntil,
  START,
  sandbox,
  tickWhenDue,
} from "../support/telemetry.js";

const SENT = { sent: 1, pending: 0, dropped: [] };
const LABELS = { type: "histogram", labels: ["none", "light", "dark"], chunkLength: 2 };
const BUCKETS = { type: "histogram", buckets: [0, 5, 10], chunkLength: 2 };
const vector = (type, parameters) => ({ type, length: 3, chunkLength: 2, ...parameters });
const newSum = (metric, options) =>
  newApp({ type: "sum", bits: 16 }, { cover: 0, combine: "sum", ...metric }, options);
const total = async (app) => Number((await app.collect()).aggregate);
const down = () => new Response(null, { status: 503 });
const uploadsDown = (_, { body }) => body && down();
const contents = async (store) =>
  Promise.all((await store.keys("")).map(async (key) => [key, await store.get(key)]));

// Each sends one real report and one of cover. The totals are prio's.
for (const [draft, vdaf, cover, combine, values, expected] of [
  ["dap-09", { type: "count" }, false, "sum", [true, 1, false], "1"],
  ["dap-09", { type: "sum", bits: 8 }, 0, "first", [7, 9], "7"],
  ["dap-09", { type: "sum", bits: 8 }, 100, "last", [7, 0], "100"],
  ["dap-07", { type: "sum", bits: 8 }, 0, "sum", [200, 50n, 6], "255"],
  ["dap-09", { type: "sum", bits: 64 }, 0, "sum", [2n ** 63n, 2n ** 63n], `${2n ** 64n - 1n}`],
  ["dap-18", { type: "sum", max: 1000 }, 0, "sum", [600, 600], "1000"],
  ["dap-09", vector("sumVec", { bits: 2 }), [0, 0, 0], "sum", [[1, 2, 0], Uint8Array.of(1, 2, 0)], "2,3,0"],
  [
    "dap-18",
    vector("l1BoundSum", { max: 5 }),
    [0, 0, 0],
    "sum",
    [
      [0, 0, 3],
      [1, 4, 0],
    ],
    "1,1,3",
  ],
  [
    "dap-18",
    vector("multihotCountVec", { maxWeight: 2 }),
    [0, 0, 0],
    "sum",
    [
      [0, 0, true],
      [1, 1, 0],
    ],
    "1,0,1",
  ],
  ["dap-09", vector("histogram"), 2, "last", [1, 0], "1,0,1"],
  ["dap-09", LABELS, "none", "first", ["dark", "light"], "1,0,1"],
  ["dap-09", BUCKETS, 0, "sum", [4, 4], "1,0,1,0"],
  ["dap-01", { type: "histogram", buckets: [0, 5] }, 0, "last", [9], "1,0,1"],
  ["dap-09", { type: "poplar1", bits: 2 }, [0, 0], "last", [[0, 1], Uint8Array.of(0x80)], "1,0,1,0"],
]) {
  test(`${draft} ${vdaf.type}: the ${combine} of ${values.join(" and ")}, and then cover`, async () => {
    const app = await newApp(vdaf, { cover, combine }, { draft });
    for (const value of values) await (await app.open()).record("m", value);
    assert.deepEqual(app.requests, []);
    const telemetry = await app.open();
    assert.deepEqual([await tickWhenDue(telemetry), await tickWhenDue(telemetry)], [SENT, SENT]);
    const { counted, aggregate } = await app.collect(
      vdaf.type === "poplar1" ? { prefixes: ["00", "01", "10", "11"] } : {},
    );
    assert.deepEqual([counted, `${aggregate}`], [2, expected]);
  });
}

test("a joined task serves, and `store` holds both the value and the waiting report", async () => {
  clock.now = START;
  const { id: _, ...setup } = await sandbox.addTask({ type: "sum", bits: 4 });
  const rest = { info: "joined", minBatchSize: 100, batchMode: { type: "timeInterval" } };
  const { header, taskId } = await encodeTaskConfig({
    ...setup,
    ...rest,
    expiration: new Date(START + 9 * DAY),
  });
  const store = memoryStore();
  async function open(fetch) {
    const policy = { aggregators: [setup.leader, setup.helper], minBatchSize: 100 };
    const task = await joinTask(header, { draft: "dap-09", policy, fetch, retries: 0 });
    const metrics = { m: { task, cover: 0, combine: "sum" } };
    return createTelemetry({ metrics, periodSeconds: 3 * 86_400, consent: async () => true, store });
  }
  for (const value of [9, 9]) await (await open(assert.fail)).record("m", value);
  const offline = await open(async (url, init) => uploadsDown(url, init) || sandbox.fetch(url, init));
  assert.equal((await tickWhenDue(offline)).pending, 1);
  await tickWhenDue(await open(sandbox.fetch));
  assert.equal((await sandbox.collect(taskId)).aggregate, 15n);
});

test("a joined task serves though no Date can hold its end, and its bytes were used again", async () => {
  const { setup, fetch } = await newSum();
  const rest = { info: "endless", minBatchSize: 100, batchMode: { type: "timeInterval" } };
  const { bytes } = await encodeTaskConfig({ ...setup, ...rest, expiration: new Date(0xabcd_ef01 * 1000) });
  const config = Buffer.from(bytes);
  config.writeBigUInt64BE(2n ** 64n - 1n, config.indexOf("00000000abcdef01", 0, "hex"));
  const policy = { aggregators: [setup.leader, setup.helper], minBatchSize: 100 };
  const task = await joinTask(config, { draft: "dap-09", policy, fetch });
  config.fill(0);
  const metrics = { m: { task, cover: 0, combine: "sum" } };
  const telemetry = await createTelemetry({ metrics, periodSeconds: 3600, consent: () => true });
  await telemetry.record("m", 9);
  assert.deepEqual(await tickWhenDue(telemetry), SENT);
  assert.equal((await sandbox.collect(task.id)).aggregate, 9n);
});

test("wrong options are refused by name", async () => {
  const open = async (vdaf) => createTask(await sandbox.addTask(vdaf));
  const m = { task: await open({ type: "count" }), cover: 0, combine: "sum" };
  const good = { metrics: { m }, periodSeconds: 60, consent: () => true };
  const metric = (changes) => ({ metrics: { m: { ...m, ...changes } } });
  for (const [changes, message] of [
    [{ period: 60 }, /"period" is not known/],
    [{ periodSeconds: 59 }, /periodSeconds must be an integer from 60/],
    [{ consent: true }, /consent must be a function/],
    [{ store: {} }, /store must have/],
    [{ metrics: {} }, /at least one/],
    [{ metrics: [m] }, /metrics must be an object/],
    [{ metrics: { m: null } }, /metrics.m must be an object/],
    [{ metrics: { m, n: m } }, /metrics.n.task is another metric's/],
    [metric({ task: Promise.resolve(m.task) }), /metrics.m.task must be a task/],
    [metric({ cover: undefined }), /metrics.m.cover: /],
    [metric({ combine: "max" }), /metrics.m.combine must be first, last or sum/],
    [metric({ caps: 1 }), /"caps" is not known in metrics.m/],
    [metric({ cap: { reports: 0, seconds: 1 } }), /metrics.m.cap.reports/],
    [metric({ cap: { reports: 1 } }), /metrics.m.cap.seconds is missing/],
    [metric({ task: await open(LABELS), cover: "none" }), /combine must be first or last/],
    [metric({ task: await open(BUCKETS), cover: 99 }), /combine must be first or last/],
  ]) {
    await fails(createTelemetry({ ...good, ...changes }), "invalidArgument", message);
  }
  await fails(createTelemetry(), "invalidArgument");
  const telemetry = await createTelemetry({ ...good, consent: () => "false" });
  await fails(telemetry.record("m", 1), "invalidArgument", /true or false/);
  await fails(telemetry.tick(), "invalidArgument", /true or false/);
  await fails(telemetry.erase({ cap: false }), "invalidArgument", /keepCap/);
  assert.throws(() => telemetry.start({ onerror() {} }), /onerror is not a known option/);
});

test("a value is checked when it is recorded, and the cover's bucket is reserved", async () => {
  for (const [vdaf, cover, value, message] of [
    [{ type: "sum", bits: 8 }, 0, 256, /255/],
    [LABELS, "none", "blue", /one of vdaf.labels/],
    [LABELS, "none", "none", /cover/],
    [BUCKETS, 99, 11, /cover/],
    [vector("histogram"), 0, 0n, /cover/],
    [{ type: "poplar1", bits: 2 }, [true, false], Uint8Array.of(0x80), /cover/],
  ]) {
    const app = await newApp(vdaf, { cover, combine: "last" });
    const telemetry = await app.open();
    await fails(telemetry.record("m", value), "invalidArgument", message);
    await fails(telemetry.record("toString", value), "invalidArgument", /one of m$/);
    assert.deepEqual(await contents(app.store), []);
  }
});

test("values are copied at the call, and keep their order though consent answers out of it", async () => {
  const { setup, collect } = await newApp(vector("sumVec", { bits: 4 }));
  const task = await createTask({ ...setup, fetch: sandbox.fetch });
  const answers = [setImmediate(true)];
  const metrics = { m: { task, cover: [0, 0, 0], combine: "last" } };
  const telemetry = await createTelemetry({
    metrics,
    periodSeconds: 60,
    consent: () => answers.pop() ?? true,
  });
  const value = [4, 5, 6];
  const recording = [telemetry.record("m", [1, 2, 3]), telemetry.record("m", value)];
  value.fill(9);
  await Promise.all(recording);
  await tickWhenDue(telemetry);
  assert.equal(`${(await collect()).aggregate}`, "4,5,6");
});

test("each period has one report with its stamp, at moments all over it, and none before", async () => {
  const app = await newSum();
  const telemetry = await app.open();
  await runUntil(telemetry, START + 100 * DAY);
  const uploads = app.uploads().map(({ at, body }) => ({ at, ...headerOf(body) }));
  assert.deepEqual(
    uploads.map(({ time }) => time),
    Array.from({ length: 100 }, (_, day) => START + day * DAY),
  );
  const quarters = new Set(uploads.map(({ at, time }) => Math.floor((at - time) / (6 * HOUR))));
  assert.deepEqual([...quarters].sort(), [0, 1, 2, 3]);
  const nextAt = await telemetry.nextAt();
  clock.now = nextAt - 1;
  assert.deepEqual(await (await app.open()).tick(), { nextAt, flushed: {} });
});

test("after sleep there is one report, for the present period, with what was recorded", async () => {
  const app = await newSum();
  const telemetry = await app.open();
  await telemetry.nextAt();
  await telemetry.record("m", 5);
  clock.now = START + 9 * DAY + HOUR;
  await runUntil(telemetry, START + 10 * DAY);
  assert.deepEqual(
    app.uploads().map(({ body }) => headerOf(body).time),
    [START + 9 * DAY],
  );
  assert.equal(await total(app), 5);
});

test("an outage loses nothing, and is tried again with the same bytes only when that is due", async () => {
  const app = await newSum();
  const telemetry = await app.open({ periodSeconds: 365 * 86_400 });
  await telemetry.nextAt();
  await telemetry.record("m", 5);
  clock.now = START + 365 * DAY;
  for (const [intercept, pending] of [
    [down, 0],
    [uploadsDown, 1],
  ]) {
    app.intercept = intercept;
    const flushed = await tickWhenDue(telemetry);
    assert.deepEqual([flushed.error.status, flushed.sent, flushed.pending], [503, 0, pending]);
    const { length } = app.requests;
    assert.deepEqual([(await telemetry.tick()).flushed, app.requests.length], [{}, length]);
  }
  assert.equal((await (await createTask({ ...app.setup, store: app.store })).flush()).pending, 0);
  app.intercept = () => undefined;
  assert.deepEqual(await tickWhenDue(telemetry), SENT);
  assert.equal(new Set(app.uploads().map(({ body }) => `${body}`)).size, 1);
  assert.equal(await total(app), 5);
});

test("a full queue keeps the value back until there is room", async () => {
  const app = await newSum({}, { maxQueuedReports: 1 });
  const telemetry = await app.open({ periodSeconds: 3600 });
  app.intercept = uploadsDown;
  for (let hour = 1; hour <= 6; hour++) {
    await telemetry.record("m", 1);
    await runUntil(telemetry, START + hour * HOUR);
  }
  app.intercept = () => undefined;
  await runUntil(telemetry, START + 10 * HOUR);
  assert.equal(await total(app), 6);
});

test("what is recorded while a report is sealed goes into the next", async () => {
  const app = await newSum();
  const [telemetry, other] = [await app.open(), await app.open()];
  await telemetry.record("m", 1);
  app.intercept = (url) => (url.includes("helper") ? other.record("m", 10) : undefined);
  await tickWhenDue(telemetry);
  app.intercept = () => undefined;
  assert.equal(await total(app), 1);
  await tickWhenDue(telemetry);
  assert.equal(await total(app), 11);
});

/** Records 1 before each of `count` reports, and gives what each carried. */
async function carried(app, telemetry, count) {
  const values = [];
  while (values.length < count) {
    const before = await total(app);
    await telemetry.record("m", 1);
    assert.deepEqual(await tickWhenDue(telemetry), SENT);
    values.push((await total(app)) - before);
  }
  return values.join("");
}

test("beyond the cap cover is sent, and neither an earlier clock nor `erase` renews it", async () => {
  const app = await newSum({ cap: { reports: 2, seconds: 10 * 86_400 } });
  const telemetry = await app.open();
  assert.equal(await carried(app, telemetry, 4), "1100");
  clock.now = START - 30 * DAY;
  assert.equal(await carried(app, telemetry, 2), "00");
  clock.now = START + 5 * DAY;
  await telemetry.erase();
  assert.equal(await carried(app, telemetry, 2), "00");
  clock.now = START + 12 * DAY;
  assert.equal(await carried(app, telemetry, 3), "110");
  await telemetry.erase({ keepCap: false });
  assert.equal(await carried(app, telemetry, 3), "110");
});

test("a clock that was years ahead ends neither the reports nor the real ones", async () => {
  const app = await newSum({ cap: { reports: 1, seconds: 3 * 86_400 } });
  const telemetry = await app.open();
  clock.now = START + 3650 * DAY;
  assert.equal(await carried(app, telemetry, 1), "1");
  clock.now = START;
  assert.equal(await carried(app, telemetry, 4), "0001");
  assert.ok(clock.now < START + 4 * DAY);
});

test("without consent nothing is stored or asked, and cover begins with consent", async () => {
  const app = await newSum();
  app.hasConsent = false;
  const telemetry = await app.open();
  await telemetry.record("m", 1);
  await runUntil(telemetry, START + DAY);
  assert.deepEqual([await contents(app.store), app.requests], [[], []]);
  app.hasConsent = true;
  await runUntil(telemetry, START + 2 * DAY);
  assert.deepEqual([app.uploads().length, await total(app)], [1, 0]);
});

for (const [name, notice] of Object.entries({
  "a tick without consent": (telemetry) => telemetry.tick(),
  "a record without consent": (telemetry) => telemetry.record("m", 100),
  erase: (telemetry) => telemetry.erase(),
})) {
  test(`${name} forgets the value and the queue, and sends no last report`, async () => {
    const app = await newSum();
    const telemetry = await app.open();
    await telemetry.record("m", 1);
    app.intercept = uploadsDown;
    assert.equal((await tickWhenDue(telemetry)).pending, 1);
    await telemetry.record("m", 10);
    Object.assign(app, { intercept() {}, hasConsent: false, requests: [] });
    clock.now += 3 * DAY;
    await notice(telemetry);
    const left = await contents(app.store);
    await telemetry.record("m", 100);
    assert.deepEqual(await contents(app.store), left);
    assert.deepEqual([app.requests, await app.store.keys("telemetry/queue/")], [[], []]);
    app.hasConsent = true;
    assert.deepEqual([await tickWhenDue(telemetry), await total(app)], [SENT, 0]);
  });
}

for (const [name, interrupt] of Object.entries({
  "consent is withdrawn": (app) => void Object.assign(app, { hasConsent: false }),
  "its page erases": (_, telemetry) => telemetry.erase(),
  "another page erases": async (app) => (await app.open()).erase(),
})) {
  test(`a report is not sent if ${name} while it is sealed`, async () => {
    const app = await newSum();
    const telemetry = await app.open();
    await telemetry.record("m", 1);
    app.intercept = () => interrupt(app, telemetry);
    await tickWhenDue(telemetry);
    assert.deepEqual([app.requests.length > 0, app.uploads()], [true, []]);
    Object.assign(app, { intercept() {}, hasConsent: true });
    assert.deepEqual([await tickWhenDue(telemetry), await total(app)], [SENT, 0]);
  });
}

test("an abort rejects with its reason, and loses nothing", async () => {
  const app = await newSum();
  const [telemetry, controller] = [await app.open(), new AbortController()];
  await telemetry.record("m", 3);
  clock.now = +(await telemetry.nextAt());
  app.intercept = () => controller.abort("closing");
  await assert.rejects(telemetry.tick({ signal: controller.signal }), (reason) => reason === "closing");
  assert.deepEqual([await tickWhenDue(telemetry), await total(app)], [SENT, 3]);
});

test("a damaged record repeats no period and renews no cap, and a later release's is left alone", async () => {
  const app = await newSum({ cap: { reports: 1, seconds: 9 * 86_400 } });
  const [telemetry, key] = [await app.open(), `telemetry/metric/${app.setup.id}`];
  assert.equal(await carried(app, telemetry, 1), "1");
  await app.store.update(key, (record) => record.slice(0, -1));
  assert.ok((await telemetry.nextAt()) >= START + DAY);
  assert.equal(await carried(app, telemetry, 1), "0");

  const later = Buffer.from("vk\x02 and whatever follows");
  await app.store.update(key, () => later);
  await fails(telemetry.record("m", 1), "storage", /later release/);
  await fails(telemetry.tick(), "storage", /later release/);
  assert.equal(await app.store.get(key), later);
});

test("the first format's record opens with its moment, its value of 300 and its one charge", async () => {
  const fixture = JSON.parse(readFileSync(new URL("../fixtures/telemetry-1.json", import.meta.url)));
  const app = await newSum({ cap: { reports: 2, seconds: 10 * 86_400 } });
  await app.store.update(`telemetry/metric/${app.setup.id}`, () => Buffer.from(fixture.record, "hex"));
  clock.now = fixture.writtenAt;
  const telemetry = await app.open();
  assert.equal(+(await telemetry.nextAt()), fixture.nextAt);
  await tickWhenDue(telemetry);
  assert.deepEqual([await total(app), await carried(app, telemetry, 1)], [300, "0"]);
});

const unfinished = JSON.parse(
  readFileSync(new URL("../fixtures/telemetry-1-unfinished.json", import.meta.url)),
);

test("the first format's queued report, and the one that waits for room, leave as they were", async () => {
  const { writtenAt, setup, records, reports } = unfinished.waiting;
  const [store, bodies] = [memoryStore(), []];
  for (const [key, hex] of Object.entries(records)) await store.update(key, () => Buffer.from(hex, "hex"));
  const fetch = async (_, { body }) => bodies.push(Buffer.from(body).toString("hex")) && new Response();
  const metrics = { m: { task: await createTask({ ...setup, fetch }), cover: 0, combine: "sum" } };
  clock.now = writtenAt;
  await tickWhenDue(await createTelemetry({ metrics, periodSeconds: 86_400, consent: () => true, store }));
  assert.deepEqual([bodies.length, bodies.sort()], [2, reports.toSorted()]);
});

test("the first format's record has both the 5 that was being sealed and the 6 recorded since", async () => {
  const { writtenAt, record } = unfinished.sealing;
  const app = await newApp({ type: "sum", bits: 4 }, { cover: 0, combine: "sum" });
  await app.store.update(`telemetry/metric/${app.setup.id}`, () => Buffer.from(record, "hex"));
  clock.now = writtenAt;
  assert.deepEqual([await tickWhenDue(await app.open()), await total(app)], [SENT, 11]);
});

test("one metric's outage or broken record does not hold another up", async () => {
  const apps = [await newSum(), await newSum(), await newSum()];
  const store = memoryStore();
  const metrics = {};
  for (const [index, { setup, fetch }] of apps.entries()) {
    metrics[`m${index}`] = {
      task: await createTask({ ...setup, fetch, retries: 0 }),
      cover: 0,
      combine: "sum",
    };
  }
  const telemetry = await createTelemetry({ metrics, periodSeconds: 3600, consent: () => true, store });
  await telemetry.nextAt();
  await telemetry.record("m2", 2);
  apps[0].intercept = down;
  clock.now += DAY;
  const { flushed } = await telemetry.tick();
  assert.deepEqual([flushed.m0.error.status, flushed.m1, flushed.m2], [503, SENT, SENT]);

  await telemetry.record("m2", 3);
  await store.update(`telemetry/metric/${apps[1].setup.id}`, () => Buffer.from("vk\x02"));
  clock.now += DAY;
  await fails(telemetry.tick(), "storage");
  assert.deepEqual([await total(apps[1]), await total(apps[2])], [0, 5]);
});

test("a task that has ended or has not begun holds up neither another metric nor `erase`", async () => {
  for (const [start, expiration] of [
    [START - 2 * DAY, START - DAY],
    [START + 8 * DAY, START + 9 * DAY],
  ]) {
    const [app, other] = [await newSum(), await newSum()];
    const lifetime = { start: new Date(start), expiration: new Date(expiration) };
    const metricOf = async ({ setup, fetch }, more) => ({
      task: await createTask({ ...setup, fetch, ...more }),
      cover: 0,
      combine: "sum",
    });
    const metrics = { m: await metricOf(app), idle: await metricOf(other, lifetime) };
    const telemetry = await createTelemetry({ metrics, periodSeconds: 3600, consent: () => true });
    await telemetry.nextAt();
    await fails(telemetry.record("idle", 1), "policy");
    await telemetry.record("m", 2);
    clock.now += DAY;
    const { flushed } = await telemetry.tick();
    assert.deepEqual([flushed.m, flushed.idle.error.code, other.requests], [SENT, "policy", []]);
    assert.equal(await total(app), 2);
    await telemetry.erase();
  }
});

test("a longer period does not cover one that was served", async () => {
  const app = await newSum();
  await tickWhenDue(await app.open({ periodSeconds: 3600 }));
  await runUntil(await app.open(), START + 3 * DAY);
  assert.deepEqual(
    app.uploads().map(({ body }) => headerOf(body).time),
    [START, START + DAY, START + 2 * DAY],
  );
});

test("`start` follows the clock past a timer that slept, tells of errors, and stops", async (t) => {
  const app = await newSum();
  const [telemetry, errors] = [await app.open(), []];
  await telemetry.nextAt();
  t.mock.timers.enable({ apis: ["setTimeout"] });
  /** Two days pass, of which the timers see a minute. */
  async function sleep(isDone) {
    clock.now += 2 * DAY;
    t.mock.timers.tick(60_000);
    do await setImmediate();
    while (!isDone());
  }
  app.intercept = uploadsDown;
  const stop = telemetry.start({ onError: (error) => errors.push(error.status) });
  await setImmediate();
  await sleep(() => errors.length === 1);
  await sleep(() => errors.length === 2);
  stop();
  const before = await contents(app.store);
  await sleep(() => true);
  assert.deepEqual([errors, await contents(app.store)], [[503, 503], before]);
});
