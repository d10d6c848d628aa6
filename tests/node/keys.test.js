// The aggregators' keys in the store. Each new task on one store stands for a new page.
import assert from "node:assert/strict";
import { createECDH, randomBytes } from "node:crypto";
import { test } from "node:test";
import { createTask, encodeTaskConfig, joinTask, memoryStore } from "veilkit/dap";
import { createSandbox } from "veilkit/sandbox";
import { fails, opaque } from "../support/helpers.js";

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

test("after silence from the Leader, the next page fetches the keys again", async () => {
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

test("nor does one that takes a change and never confirms it", async () => {
  const update = (_, change) => new Promise(() => change(undefined));
  const { open, modes } = await newSite({ store: { ...memoryStore(), update } });
  const task = await open({ timeoutSeconds: 0.2 });
  await task.send(true);
  await task.send(true);
  assert.equal(modes(), "no-store no-store");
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

test("keys that need a refresh serve while offline, on any page, and are fetched anew once that is possible", async () => {
  const { open, modes } = await newSite();
  const online = await open();
  await online.enqueue(true);
  for (const fetch of [() => Promise.reject(new TypeError("offline")), async () => new Response("<html>")]) {
    sandbox.failNext("leader", "lostRequest");
    await fails(online.send(true), "network");
    await (await open({ fetch })).enqueue(true);
    modes();
    await online.enqueue(true);
    await online.enqueue(true);
    assert.equal(modes(), "no-store no-store");
  }
  assert.deepEqual(await online.flush(), { sent: 7, pending: 0, dropped: [] });
});

test("what one page learns of a key holds for a page that is open already", async () => {
  const { open, modes } = await newSite();
  const [first, second] = [await open(), await open()];
  for (const page of [first, second]) await page.send(true);
  sandbox.rotateAggregatorKeys();
  await first.send(true);
  modes();
  await second.enqueue(true);
  assert.deepEqual([await second.flush(), modes()], [{ sent: 1, pending: 0, dropped: [] }, ""]);
});

test("after a graceful rotation, queued reports still count", async () => {
  const task = await (await newSite()).open();
  await task.enqueue(true);
  sandbox.rotateAggregatorKeys({ graceful: true });
  await task.flush();
  assert.deepEqual(await sandbox.collect(task.id), { counted: 1, rejections: [], aggregate: 1n });
});

test("a key that cannot be used, or is the other aggregator's too, is not kept", async () => {
  const leaders = await (await sandbox.fetch("https://sandbox.invalid/leader/hpke_config")).arrayBuffer();
  const renumbered = new Uint8Array(leaders).with(2, 77);
  for (const [helpers, code, message] of [
    [renumbered.slice().fill(0, -32), "malformed", /small order/],
    [renumbered, "policy", /the same key/],
  ]) {
    const { store, open, send } = await newSite();
    const headers = { "cache-control": "max-age=60" };
    const fetch = async (url) => new Response(url.includes("helper") ? helpers : leaders, { headers });
    await fails(send({ fetch }), code, message);
    assert.deepEqual(await store.keys(""), []);
    if (code === "policy")
      await fails(open({ hpkeConfigs: { leader: leaders, helper: helpers } }), code, message);
  }
});

test("a broken key gives way to its aggregator's next, and the other aggregator keeps its X-Wing", async () => {
  const config = (kem, key) => Buffer.concat([Buffer.from(`00${kem}00010001`, "hex"), opaque(2, key)]);
  const xWing = (fill) => config("647a", Buffer.concat([Buffer.alloc(1184, fill), randomBytes(32)]));
  const x25519 = (key = randomBytes(32)) => config("0020", key);
  const p256 = config("0010", createECDH("prime256v1").generateKeys());
  // The size of a share's encapsulated key tells its KEM.
  for (const [leaders, helpers, sizes] of [
    [
      [xWing(0xff), x25519()],
      [xWing(1), x25519()],
      [32, 1120],
    ],
    [[xWing(1)], [xWing(0xff), x25519()], [1120, 32]],
    [[x25519(Buffer.alloc(32)), p256], [x25519()], [65, 32]],
  ]) {
    const fetch = async (url) =>
      new Response(opaque(2, Buffer.concat(url.includes("leader") ? leaders : helpers)));
    const report = Buffer.from((await (await (await newSite()).open({ fetch })).createReport(true)).bytes);
    const payload = 31 + report.readUInt16BE(29);
    const second = payload + 4 + report.readUInt32BE(payload);
    assert.deepEqual([report.readUInt16BE(29), report.readUInt16BE(second + 1)], sizes);
  }
});

test("one URL in two spellings is not two aggregators", async () => {
  const [{ open }, leader] = [await newSite(), "https://a.example/dap"];
  const paths = ["/./dap", "/x/../dap/", "//dap", "/%64ap", "/x/%2e%2E/dap"];
  for (const helper of ["https://A.example.:443/dap", ...paths.map((path) => `https://a.example${path}`)]) {
    await fails(open({ leader, helper }), "invalidArgument", /same URL/);
  }
  await fails(open({ leader: "http://127.0.0.1/", helper: "http://127.1/" }), "invalidArgument", /same URL/);
  for (const helper of ["https://a.example/Dap", "https://a.example:444/dap"]) await open({ leader, helper });
});

test("`nameTaskInKeyRequests` decides for both kinds of task", async () => {
  const { id: _, ...setup } = await sandbox.addTask({ type: "count" });
  const config = {
    info: "a",
    minBatchSize: 1,
    batchMode: { type: "timeInterval" },
    expiration: new Date(2e12),
  };
  const { header } = await encodeTaskConfig({ ...setup, ...config });
  const policy = { aggregators: [setup.leader, setup.helper], minBatchSize: 1 };
  const join = (options) => joinTask(header, { draft: "dap-09", policy, ...options });
  const missing = { type: "urn:ietf:params:ppm:dap:error:missingTaskID" };
  for (const open of [(await newSite()).open, join]) {
    for (const nameTaskInKeyRequests of [true, false]) {
      const named = new Set();
      const fetch = async (url) =>
        named.add(url.includes("task_id")) && Response.json(missing, { status: 400 });
      await fails(
        (await open({ fetch, nameTaskInKeyRequests })).send(true),
        "rejected",
        /nameTaskInKeyRequests/,
      );
      assert.deepEqual([...named], [nameTaskInKeyRequests]);
    }
  }
});

test("an import of a key that fails once is not remembered", async (t) => {
  sandbox.rotateAggregatorKeys();
  const task = await (await newSite()).open();
  const [imports, derivations] = ["importKey", "deriveBits"].map(
    (name) => t.mock.method(crypto.subtle, name).mock,
  );
  imports.mockImplementationOnce(() => Promise.reject(new DOMException("busy", "OperationError")));
  await task.createReport(true);
  assert.equal(derivations.callCount(), 2);
});

for (const step of ["generateKey", "importKey", "exportKey", "deriveBits"]) {
  test(`where WebCrypto's X25519 lacks ${step}, the wasm serves`, async (t) => {
    const original = crypto.subtle[step].bind(crypto.subtle);
    const { mock } = t.mock.method(crypto.subtle, step, async (...values) => {
      if (!values.some((value) => (value?.algorithm ?? value)?.name === "X25519")) return original(...values);
      throw new DOMException("no", "NotSupportedError");
    });
    sandbox.rotateAggregatorKeys();
    const task = await (await newSite()).open();
    await task.send(true);
    assert.equal((await sandbox.collect(task.id)).counted, 1);
    assert.ok(mock.callCount() > 0);
  });
}
