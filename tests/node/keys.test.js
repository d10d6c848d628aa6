// The aggregators' keys in the store. Each new task on one store stands for a new page.
import assert from "node:assert/strict";
import { test } from "node:test";
import { createTask, memoryStore } from "veilkit/dap";
import { createSandbox } from "veilkit/sandbox";
import { fails } from "../support/helpers.js";

const sandbox = await createSandbox();
const never = () => new Promise(() => {});

/** `modes()` tells the cache mode of each request for keys since it was last called. */
async function newSite({ store = memoryStore(), cacheControl } = {}) {
  const [parameters, asked] = [await sandbox.addTask({ type: "count" }), []];
  const fetch = async (url, init) => {
    const response = await sandbox.fetch(url, init);
    if (init.method === "GET") asked.push(init.cache);
    if (cacheControl) response.headers.set("cache-control", cacheControl);
    return response;
  };
  const open = (options) => createTask({ ...parameters, fetch, store, retries: 0, ...options });
  return {
    store,
    open,
    send: async (options) => (await open(options)).send(true),
    modes: () => asked.splice(0).join(" "),
  };
}

test("keys outlive the page for as long as Cache-Control says", async (t) => {
  const [{ send, modes }, start] = [await newSite(), Date.now()];
  t.mock.timers.enable({ apis: ["Date"], now: start });
  for (const [seconds, expected] of [
    [0, "no-store no-store"],
    [86_398, ""],
    [86_400, "no-store no-store"],
    [86_401, ""],
    [5, "no-store no-store"],
  ]) {
    t.mock.timers.setTime(start + seconds * 1000);
    await send();
    assert.equal(modes(), expected, `after ${seconds} s`);
  }
});

test("keys that may not be kept are not stored", async () => {
  const { store, send } = await newSite({ cacheControl: "no-store, max-age=60" });
  await send();
  assert.deepEqual(await store.keys(""), []);
});

test("a stored key that is stale is replaced for later pages too", async () => {
  const { send, modes } = await newSite();
  await send();
  sandbox.rotateAggregatorKeys();
  await send();
  await send();
  assert.equal(modes(), "no-store no-store no-store no-store");
});

test("after silence from the Leader, the next page goes past the browser's cache", async () => {
  const { open, send, modes } = await newSite();
  const task = await open();
  await task.createReport(true);
  sandbox.failNext("leader", "lostRequest");
  await fails(task.send(true), "network", /lost the request/);
  await send();
  assert.equal(modes(), "no-store no-store no-store no-store");
});

test("a damaged record is replaced, and one from a later release is left alone", async () => {
  const { store, send, modes } = await newSite();
  await send();
  const [helper, leader] = (await store.keys("")).sort();
  const later = Uint8Array.from((await store.get(leader)).with(2, 9));
  await store.update(leader, () => later);
  await store.update(helper, (record) => record.with(30, record[30] ^ 1));
  await send();
  await send();
  assert.deepEqual(
    [modes(), await store.get(leader)],
    ["no-store no-store no-store no-store no-store", later],
  );
});

test("a store that fails or hangs does not stop a report", async () => {
  for (const method of [() => assert.fail("blocked"), never]) {
    const { send } = await newSite({ store: { keys: method, get: method, update: method } });
    assert.equal((await send({ timeoutSeconds: 0.2 })).id.length, 22);
  }
});

test("when one aggregator refuses, the request to the other ends", async () => {
  let other;
  const fetch = async (url, { signal }) => {
    if (url.includes("helper")) return new Response(null, { status: 404 });
    other = signal;
    return never();
  };
  await fails((await newSite()).send({ fetch }), "rejected", /^the Helper/);
  await new Promise(setImmediate);
  assert.equal(other.aborted, true);
});

test("keys that came from a redirect to plain HTTP are refused", async () => {
  const fetch = async (url, init) =>
    Object.defineProperty(await sandbox.fetch(url, init), "url", { value: "http://keys.example/" });
  await fails((await newSite()).send({ fetch }), "policy", /away from https/);
});
