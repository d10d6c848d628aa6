// The oblivious fetch, against the sandbox's relay and gateway.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { describe, test } from "node:test";
import { createTask } from "veilkit/dap";
import { createObliviousFetch, memoryStore } from "veilkit/ohttp";
import { createSandbox } from "veilkit/sandbox";
import { createTokenClient } from "veilkit/tokens";
import { atOffset, damaged, fails, opaque } from "../support/helpers.js";
import { savedAs } from "../support/receipts.js";

const MINUTE = 60_000;
const sandbox = await createSandbox();
const LEDGER = `${sandbox.oblivious.targets[0]}/ledger/jwks`;
const KEYS = sandbox.oblivious.gatewayKeys.url;

/** `direct` lists the URLs that the client itself asked, which are those that show its address. */
async function connect(options = {}, change = (response) => response) {
  sandbox.seen.length = 0;
  const direct = [];
  const fetch = async (url, init) => {
    direct.push(url);
    return change(await sandbox.fetch(url, init), url);
  };
  const ask = await createObliviousFetch({ ...sandbox.oblivious, fetch, ...options });
  const keyRequests = () => direct.filter((url) => url === KEYS).length;
  return { ask, direct, fetch, keyRequests };
}

async function openTask({ ask, fetch }, draft) {
  const setup = await sandbox.addTask({ type: "count" }, { draft });
  return createTask({ ...setup, fetch, uploadFetch: ask, retries: 0 });
}

const pinned = () => ({ gatewayKeys: sandbox.gatewayKeys() });
const bareKey = () => sandbox.gatewayKeys().slice(-41);
const total = async (task) => (await sandbox.collect(task.id)).aggregate;
const fakeClock = (t) => t.mock.timers.enable({ apis: ["Date"], now: Date.now() });

describe("uploads", () => {
  for (const draft of ["dap-01", "dap-07", "dap-09", "dap-18"]) {
    test(`${draft}: the relay sees no report, and only keys are asked for directly`, async () => {
      const client = await connect();
      const task = await openTask(client, draft);
      await task.send(true);
      assert.equal(await total(task), 1n);
      const paths = client.direct.map((url) => url.replace(sandbox.oblivious.targets[0], ""));
      assert.deepEqual(paths, ["/leader/hpke_config", "/helper/hpke_config", "/gateway/keys", "/relay"]);
      const [relay, gateway, leader] = sandbox.seen.slice(-4);
      assert.deepEqual([relay.party, gateway.party, leader.party], ["relay", "gateway", "leader"]);
      assert.deepEqual(relay.headers, { "content-type": "message/ohttp-req" });
      assert.ok(!Buffer.from(relay.body).includes(leader.body.subarray(0, 16)));
    });
  }

  for (const party of ["relay", "gateway"]) {
    test(`a ${party}'s status drops no report, makes no fresh one, and causes no direct request`, async () => {
      const client = await connect();
      const task = await openTask(client);
      await task.send(false);
      const statuses = [200, 201, 204, 307, 400, 401, 403, 404, 409, 413, 422, 429, 500, 503];
      for (const fault of [...statuses.map((status) => ({ status })), "lostRequest", "lostAnswer"]) {
        await task.enqueue(true);
        client.direct.length = 0;
        sandbox.failNext(party, fault);
        const { dropped, pending } = await task.flush();
        assert.deepEqual([dropped, pending], [[], 1], JSON.stringify(fault));
        assert.equal((await task.flush()).pending, 0);
        sandbox.failNext(party, fault);
        assert.equal((await fails(task.send(false), "network")).status, undefined);
        assert.deepEqual(client.direct, Array(3).fill(sandbox.oblivious.relay));
      }
      assert.equal(await total(task), BigInt(statuses.length + 2));
    });
  }

  test("a relay that refuses for many flushes loses nothing, and no probe goes round it", async () => {
    let isDown = false;
    const client = await connect(pinned());
    const fetch = async (url, init) =>
      isDown ? new Response(null, { status: 400 }) : sandbox.fetch(url, init);
    const task = await openTask({ ...client, ask: (await connect({ ...pinned(), fetch })).ask });
    for (let count = 0; count < 30; count++) await task.enqueue(true);
    [isDown, client.direct.length] = [true, 0];
    for (let flushes = 0; flushes < 12; flushes++) assert.equal((await task.flush()).pending, 30);
    isDown = false;
    assert.deepEqual([(await task.flush()).sent, await total(task), client.direct], [30, 30n, []]);
  });

  test("a relay that imitates the Leader's refusal is not believed", async () => {
    const problem = { type: "urn:ietf:params:ppm:dap:error:outdatedConfig" };
    const refusal = () =>
      Response.json(problem, { status: 400, headers: { "content-type": "application/problem+json" } });
    const client = await connect(pinned(), (response, url) =>
      url.endsWith("/relay") ? refusal() : response,
    );
    const task = await openTask(client);
    assert.equal((await fails(task.send(true), "network")).problem, undefined);
    assert.equal(await total(task), 1n);
  });

  test("the Leader's own refusal comes through", async () => {
    const task = await openTask(await connect());
    sandbox.failNext("leader", { status: 403 });
    assert.equal((await fails(task.send(true), "rejected")).status, 403);
  });
});

describe("what may be asked", () => {
  test("only the targets, by scheme, host and port", async () => {
    const { ask, direct } = await connect({ targets: [new URL("https://A.example:443/path")] });
    for (const origin of [
      "http://a.example",
      "https://a.example:8443",
      "https://b.a.example",
      "https://a.example.org",
    ]) {
      await fails(ask(`${origin}/ledger/jwks`), "policy", /not among/);
    }
    assert.deepEqual(direct, []);
    assert.equal((await ask("https://a.example/ledger/jwks")).status, 200);
  });

  test("no keys, even if it is given as the fetch for everything", async () => {
    const { ask, direct } = await connect();
    for (const draft of ["dap-01", "dap-09", "dap-18"]) {
      const setup = await sandbox.addTask({ type: "count" }, { draft });
      const task = await createTask({ ...setup, fetch: ask, retries: 0 });
      await fails(task.send(true), "network", /keys are never fetched through a gateway/);
    }
    const origin = sandbox.oblivious.targets[0];
    for (const [path, accept = "*/*"] of [
      ["/leader/hpke_config?task_id=a"],
      ["/.well-known/private-token-issuer-directory"],
      ["/ohttp-keys"],
      ["/ohttp-configs"],
      ["/any", "text/html, Application/Issuer-Name-Key"],
      ["/any", "application/ohttp-keys"],
    ]) {
      await fails(ask(origin + path, { headers: { accept } }), "policy", /keys are never/);
    }
    assert.deepEqual(direct, []);

    const client = await createTokenClient({ issuers: sandbox.issuers, fetch: ask });
    await fails(client.fetch(sandbox.protectedUrl), "network", /keys are never/);
    assert.ok(sandbox.seen.every(({ party }) => party !== "issuer"));
  });

  test("no Expect, and no header of the connection", async () => {
    const { ask } = await connect();
    await fails(ask(LEDGER, { headers: { expect: "100-continue" } }), "invalidArgument", /Expect/);
    const error = await fails(ask(LEDGER, { headers: { authorization: "sec\nret" } }), "invalidArgument");
    assert.doesNotMatch(error.message, /sec/);
    await fails(ask("/relative"), "invalidArgument");
    await ask(LEDGER, { headers: { connection: "close, X-Hop", "x-hop": "1", "x-name": "é" } });
    assert.deepEqual(sandbox.seen.at(-1).headers, { "x-name": "é" });
  });

  test("names the option that is wrong", async () => {
    for (const [options, code, message] of [
      [{ relay: undefined }, "invalidArgument", /relay is missing/],
      [{ relay: "http://relay.example" }, "invalidArgument", /^relay: .* https/],
      [{ targets: [] }, "invalidArgument", /at least one/],
      [{ targets: "https://a.example" }, "invalidArgument", /targets must be an array/],
      [{ targets: ["a.example"] }, "invalidArgument", /^targets\[0\]/],
      [{ targets: ["http://a.example"] }, "invalidArgument", /^targets\[0\]: .* https/],
      [{ gatewayKeys: undefined }, "invalidArgument", /gatewayKeys is missing/],
      [{ gatewayKeys: KEYS }, "invalidArgument", /or \{ url \}/],
      [{ gatewayKeys: new URL(KEYS) }, "invalidArgument", /or \{ url \}/],
      [{ gatewayKeys: { url: "http://a.example" } }, "invalidArgument", /^gatewayKeys.url: .* https/],
      [{ gatewayKeys: { url: KEYS, ttl: 1 } }, "invalidArgument", /"ttl" is not known/],
      [{ gatewayKeys: "" }, "malformed", /^gatewayKeys: .* empty/],
      [{ gatewayKeys: bareKey().slice(0, -1) }, "malformed", /^gatewayKeys: /],
      [{ gatewayKeys: bareKey().fill(0x11, 2, 3) }, "malformed", /nor one configuration for X25519 or P-256/],
      [{ gatewayKeys: sandbox.gatewayKeys().slice(0, -43) }, "unsupported", /none of the gateway's keys/],
      [{ gatewayKeys: new Uint8Array(2 ** 20 + 1) }, "tooLarge", /gatewayKeys/],
      [{ padTo: 0 }, "invalidArgument", /padTo must be an integer from 1 to 1048576/],
      [{ fetch: 1 }, "invalidArgument", /fetch must be/],
      [{ retries: 1 }, "invalidArgument", /"retries" is not known/],
    ]) {
      await fails(connect(options), code, message);
    }
  });
});

describe("the exchange", () => {
  test("requests of different sizes look alike with padTo, and each has a fresh HPKE context", async () => {
    const { ask } = await connect({ ...pinned(), padTo: 1024 });
    for (const size of [0, 0, 500, 1500]) await ask(LEDGER, { method: "POST", body: "x".repeat(size) });
    const bodies = sandbox.seen.filter(({ party }) => party === "relay").map(({ body }) => body);
    assert.deepEqual(
      bodies.map(({ length }) => length - 55),
      [1024, 1024, 1024, 2048],
    );
    assert.equal(new Set(bodies.map((body) => body.subarray(7, 39).join())).size, 4);
  });

  test("no damaged or replayed answer is taken, and none is tried again", async () => {
    let change;
    const { ask, direct } = await connect(
      pinned(),
      async (response) => new Response(change(new Uint8Array(await response.arrayBuffer()))),
    );
    const missing = `${LEDGER}/missing`;
    let earlier;
    change = (bytes) => {
      earlier = bytes;
      return bytes;
    };
    assert.equal((await ask(missing)).status, 404);
    const changes = [...damaged(earlier)].map((_, index) => (bytes) => [...damaged(bytes)][index]);
    for (change of [...changes, () => earlier]) await fails(ask(missing), "network", /does not decrypt/);
    assert.equal(direct.length, changes.length + 2);
  });

  test("an answer without end is cut off", async () => {
    const endless = () =>
      new Response(new ReadableStream({ pull: (to) => to.enqueue(new Uint8Array(65_536)) }));
    await fails((await connect(pinned(), endless)).ask(LEDGER), "tooLarge");
    await fails((await connect({}, endless)).ask(LEDGER), "tooLarge");
  });

  test("a silent relay times out, and an abort gives its reason", async () => {
    const silent = () => new Promise(() => {});
    await fails(
      (await connect({ ...pinned(), timeoutSeconds: 0.01 }, silent)).ask(LEDGER),
      "network",
      /timed out/,
    );
    for (const keys of [pinned(), {}]) {
      const controller = new AbortController();
      const { ask } = await connect(keys, () => silent(controller.abort("enough")));
      await assert.rejects(ask(LEDGER, { signal: controller.signal }), (reason) => reason === "enough");
      await assert.rejects(
        ask(new Request(LEDGER, { signal: controller.signal })),
        (reason) => reason === "enough",
      );
    }
  });
});

describe("the gateway's keys", () => {
  test("can be pinned in every usual form", async () => {
    const [list, bare] = [sandbox.gatewayKeys(), Buffer.from(bareKey())];
    const texts = [bare, Buffer.from(list)].flatMap((keys) =>
      ["base64url", "base64", "hex"].flatMap((digits) => savedAs(keys.toString(digits))),
    );
    for (const gatewayKeys of [list, list.buffer, atOffset(bare), opaque(2, bare), ...texts]) {
      const { ask, direct } = await connect({ gatewayKeys });
      assert.deepEqual([(await ask(LEDGER)).status, direct], [200, [sandbox.oblivious.relay]]);
    }
  });

  test("are fetched once for racing calls and for all who share the store, until they expire", async (t) => {
    fakeClock(t);
    const store = memoryStore();
    const [first, second] = [await connect({ store }), await connect({ store })];
    await Promise.all([first.ask(LEDGER), first.ask(LEDGER)]);
    await second.ask(LEDGER);
    assert.deepEqual([first.keyRequests(), second.keyRequests()], [1, 0]);
    assert.deepEqual(await store.keys(""), [`ohttp/keys/${KEYS}`]);
    t.mock.timers.tick(24 * 60 * MINUTE);
    await second.ask(LEDGER);
    assert.equal(second.keyRequests(), 1);
  });

  test("open from the first format of their record", async (t) => {
    const fixture = JSON.parse(readFileSync(new URL("../fixtures/ohttp-keys-1.json", import.meta.url)));
    const store = memoryStore();
    await store.update(`ohttp/keys/${KEYS}`, () => Buffer.from(fixture.record, "hex"));
    t.mock.timers.enable({ apis: ["Date"], now: fixture.dueAt - 1000 });
    const { ask, keyRequests } = await connect({ store });
    await fails(ask(LEDGER), "network", /401/);
    assert.deepEqual([sandbox.seen[0].body[0], keyRequests()], [fixture.keyId, 0]);
    t.mock.timers.tick(1000);
    assert.deepEqual([(await ask(LEDGER)).status, keyRequests()], [200, 1]);
  });

  test("are kept in spite of no-store, a damaged record or a broken store", async () => {
    const spoiled = memoryStore();
    await spoiled.update(`ohttp/keys/${KEYS}`, () => Uint8Array.of(1, 2, 3));
    const refuse = () => Promise.reject(new Error("blocked"));
    const noStore = (response) => new Response(response.body, { headers: { "cache-control": "no-store" } });
    for (const store of [spoiled, { keys: refuse, get: refuse, update: refuse }]) {
      const { ask, keyRequests } = await connect({ store }, noStore);
      for (const _ of [1, 2]) assert.equal((await ask(LEDGER)).status, 200);
      assert.equal(keyRequests(), 1);
    }
  });

  test("that cannot be had are an error without a status, and are asked for again", async () => {
    const { ask } = await connect();
    sandbox.failNext("gateway", { status: 400 });
    assert.equal((await fails(ask(LEDGER), "rejected", /gateway's keys got status 400/)).status, undefined);
    assert.equal((await ask(LEDGER)).status, 200);
    await fails((await connect({}, () => new Response("<html>Sign in</html>"))).ask(LEDGER), "malformed");
  });

  test("after a rotation are fetched minutes later, not at once, and the queue then drains", async (t) => {
    fakeClock(t);
    const client = await connect();
    const task = await openTask(client);
    await task.send(true);
    sandbox.rotateGatewayKey();
    await task.enqueue(true);
    for (let minute = 0; minute < 5; minute++) {
      assert.deepEqual([(await task.flush()).pending, client.keyRequests()], [1, 1]);
      t.mock.timers.tick(MINUTE);
    }
    t.mock.timers.tick(10 * MINUTE);
    assert.deepEqual([(await task.flush()).pending, client.keyRequests(), await total(task)], [0, 2, 2n]);
  });

  test("still serve after a refusal if no new ones can be had", async (t) => {
    fakeClock(t);
    const { ask, keyRequests } = await connect();
    await ask(LEDGER);
    sandbox.failNext("relay", { status: 400 });
    await fails(ask(LEDGER), "network", /may be out of date/);
    t.mock.timers.tick(15 * MINUTE);
    sandbox.failNext("gateway", "lostRequest");
    for (const _ of [1, 2]) assert.equal((await ask(LEDGER)).status, 200);
    assert.equal(keyRequests(), 2);
  });

  test("that another page fetched meanwhile serve a call whose own request failed, and stay fresh", async (t) => {
    fakeClock(t);
    const store = memoryStore();
    const other = await connect({ store });
    const { ask, keyRequests } = await connect({ store }, async (response, url) =>
      url === KEYS ? other.ask(LEDGER).then(() => new Response(null, { status: 503 })) : response,
    );
    assert.equal((await ask(LEDGER)).status, 200);
    t.mock.timers.tick(15 * MINUTE);
    assert.deepEqual([(await ask(LEDGER)).status, keyRequests()], [200, 1]);
  });

  test("of a small order are refused, and replaced", async (t) => {
    fakeClock(t);
    const answers = [new Response(bareKey().fill(0, 3, 35))];
    const { ask, direct } = await connect({}, (response) => answers.pop() ?? response);
    await fails(ask(LEDGER), "malformed", /small order/);
    assert.deepEqual(direct, [KEYS]);
    t.mock.timers.tick(15 * MINUTE);
    assert.equal((await ask(LEDGER)).status, 200);
  });
});
