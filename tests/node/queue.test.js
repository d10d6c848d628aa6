import assert from "node:assert/strict";
import { test } from "node:test";
import { createTask, indexedDbStore, memoryStore } from "veilkit/dap";
import { createSandbox } from "veilkit/sandbox";
import { fails } from "../support/helpers.js";

const sandbox = await createSandbox();
const never = () => new Promise(() => {});
const times = (count, action) => Promise.all(Array.from({ length: count }, action));
const refusal = (status, name) =>
  Response.json({ type: `urn:ietf:params:ppm:dap:error:${name}` }, { status });
const queued = (store) => store.keys("dap/queue/");

/** Each `open` stands for a page of one site. `upload` may answer in the Leader's place. */
async function newSite({ draft, vdaf = { type: "count" }, store = memoryStore(), ...shared } = {}) {
  const parameters = await sandbox.addTask(vdaf, { draft });
  const open = ({ upload, ...options } = {}) => {
    const fetch = async (url, init) => (init.body && upload?.(init)) || sandbox.fetch(url, init);
    return createTask({ ...parameters, store, fetch, retries: 0, ...shared, ...options });
  };
  return {
    store,
    open,
    task: await open(),
    counted: async () => (await sandbox.collect(parameters.id)).counted,
  };
}

for (const [draft, requests] of [
  ["dap-01", 3],
  ["dap-07", 3],
  ["dap-09", 3],
  ["dap-18", 1],
]) {
  test(`${draft}: a later page sends what an earlier one queued, in order`, async () => {
    const { task, open, counted } = await newSite({ draft });
    const ids = (await times(3, () => task.enqueue(true))).map(({ id }) => Buffer.from(id, "base64url"));
    assert.equal(await counted(), 0);
    const bodies = [];
    const later = await open({ upload: ({ body }) => void bodies.push(body) });
    assert.deepEqual(await later.flush(), { sent: 3, pending: 0, dropped: [] });
    assert.deepEqual(await task.flush(), { sent: 0, pending: 0, dropped: [] });
    const [first, second, third] = ids.map((id) => Buffer.concat(bodies).indexOf(id));
    assert.ok(first >= 0 && first < second && second < third);
    assert.deepEqual([bodies.length, await counted()], [requests, 3]);
  });
}

test("what is stored is the sealed report, and tasks keep their queues apart", async () => {
  const { task, store, open } = await newSite();
  const other = await newSite({ store });
  await task.enqueue(true);
  const record = await store.get((await queued(store))[0]);
  assert.equal((await other.task.flush()).sent, 0);
  let uploaded;
  await (
    await open({
      upload: ({ body }) => {
        uploaded = body;
      },
    })
  ).flush();
  assert.deepEqual(record.slice(3, -8), uploaded);
});

test("an answer that is no verdict keeps the queue, and says why", async () => {
  const { task, open, counted } = await newSite();
  await times(2, () => task.enqueue(true));
  for (const [answer, code] of [
    [() => Promise.reject(new TypeError("offline")), "network"],
    ...[302, 400, 401, 403, 404, 408, 413, 422, 429, 500, 501].map((status) => [
      () => new Response(null, { status }),
      "rejected",
    ]),
    [() => refusal(403, "unauthorizedRequest"), "rejected"],
  ]) {
    const { error, ...counts } = await (await open({ upload: answer })).flush();
    assert.deepEqual([counts, error.code], [{ sent: 0, pending: 2, dropped: [] }, code]);
  }
  sandbox.failNext("leader", "lostAnswer");
  assert.equal((await task.flush()).pending, 1);
  assert.deepEqual([(await task.flush()).sent, await counted()], [1, 2]);
});

test("a final refusal drops its report alone, and one that came too early waits", async () => {
  const { task, open } = await newSite();
  const ids = (await times(5, () => task.enqueue(true))).map(({ id }) => id);
  const answers = [
    refusal(400, "reportRejected"),
    refusal(400, "reportTooEarly"),
    refusal(404, "unrecognizedTask"),
    refusal(413, "invalidMessage"),
  ];
  const { sent, pending, dropped, error } = await (await open({ upload: () => answers.shift() })).flush();
  assert.deepEqual([sent, pending, error.problem], [1, 1, "reportTooEarly"]);
  assert.deepEqual(
    dropped.map(({ id, error }) => [id, error.status]),
    [
      [ids[0], 400],
      [ids[2], 404],
      [ids[3], 413],
    ],
  );
  assert.deepEqual(await task.flush(), { sent: 1, pending: 0, dropped: [] });
});

test("a report whose key has gone is dropped, and the next has the new key", async () => {
  const { task, counted } = await newSite();
  await task.enqueue(true);
  sandbox.rotateAggregatorKeys();
  assert.equal((await task.flush()).dropped[0].error.problem, "outdatedConfig");
  await task.enqueue(true);
  assert.deepEqual([(await task.flush()).sent, await counted()], [1, 1]);
});

test("a full queue refuses, also when pages race, and has room again after a flush", async () => {
  const { task, open, counted } = await newSite({ maxQueuedReports: 5 });
  const pages = [task, await open(), await open()];
  const outcomes = await times(12, (_, i) =>
    pages[i % 3].enqueue(true).then(
      () => "queued",
      ({ code }) => code,
    ),
  );
  assert.deepEqual(outcomes.sort(), [...Array(5).fill("queued"), ...Array(7).fill("storage")]);
  await fails(task.enqueue(true), "storage", /full, at 5 reports/);

  let allowed = 2;
  await (await open({ upload: () => allowed-- <= 0 && new Response(null, { status: 503 }) })).flush();
  await times(2, () => task.enqueue(true));
  await fails(task.enqueue(true), "storage", /full/);
  assert.deepEqual([(await task.flush()).sent, await counted()], [5, 7]);
});

test("pages that flush together count and report each report once", async () => {
  const { task, open, counted } = await newSite();
  await times(20, () => task.enqueue(true));
  const pages = [task, task, await open(), await open()];
  const results = await Promise.all(pages.map((page) => page.flush()));
  assert.deepEqual([results.reduce((sum, { sent }) => sum + sent, 0), await counted()], [20, 20]);
});

test("a late answer does not remove another report that has taken the slot", async () => {
  const { task, open, counted } = await newSite();
  await task.enqueue(true);
  const slow = await open({
    upload: async () => {
      await task.flush();
      await task.enqueue(true);
      return new Response();
    },
  });
  assert.deepEqual(await slow.flush(), { sent: 0, pending: 1, dropped: [] });
  assert.deepEqual([(await task.flush()).sent, await counted()], [1, 2]);
});

test("an abort loses neither a report nor a refusal", async () => {
  const { task, open } = await newSite();
  await times(2, () => task.enqueue(true));
  const controller = new AbortController();
  const answers = [() => refusal(400, "reportRejected"), () => controller.abort("left") ?? never()];
  const page = await open({ upload: () => answers.shift()() });
  await assert.rejects(page.flush({ signal: controller.signal }), (reason) => reason === "left");
  assert.equal((await task.flush()).sent, 2);
});

test("a damaged record is reported, one from a later release stays, and neither blocks the rest", async () => {
  const { task, store } = await newSite();
  await times(4, () => task.enqueue(true));
  const [flipped, later, foreign] = await queued(store);
  await store.update(flipped, (record) => record.with(99, record[99] ^ 1));
  await store.update(later, (record) => record.with(2, 2));
  await store.update(foreign, () => "not bytes");
  const { sent, pending, dropped } = await task.flush();
  assert.deepEqual([sent, pending, dropped.map(({ error }) => error.code)], [1, 1, ["storage", "storage"]]);
  assert.deepEqual(await queued(store), [later]);
});

test("a store that fails gives `storage`, with the cause and a cure", async () => {
  const cause = new DOMException("full", "QuotaExceededError");
  const { task } = await newSite({ store: { ...memoryStore(), update: () => Promise.reject(cause) } });
  assert.equal((await fails(task.enqueue(true), "storage", /memoryStore/)).cause, cause);
  await fails(
    (await newSite({ store: indexedDbStore() })).task.flush(),
    "storage",
    /indexedDB is not defined/,
  );
});

test("an enqueue that timed out or was aborted has stored nothing, even if the store wakes up", async () => {
  const [inner, waiting] = [memoryStore(), []];
  const update = (key, change) =>
    key.startsWith("dap/queue/")
      ? new Promise((resolve) => waiting.push(() => resolve(inner.update(key, change))))
      : inner.update(key, change);
  const { task, open } = await newSite({ store: { ...inner, update } });
  await fails((await open({ timeoutSeconds: 0.2 })).enqueue(true), "storage", /TimeoutError/);
  const controller = new AbortController();
  const enqueuing = task.enqueue(true, { signal: controller.signal });
  while (waiting.length < 2) await new Promise(setImmediate);
  controller.abort();
  await assert.rejects(enqueuing, { name: "AbortError" });
  for (const wake of waiting) wake();
  assert.deepEqual(await queued(inner), []);
});
