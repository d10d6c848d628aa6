// Reports under post-quantum keys, opened by janus_core.
import assert from "node:assert/strict";
import { createDecipheriv, createHmac } from "node:crypto";
import { test } from "node:test";
import { createTask, memoryStore } from "veilkit/dap";
import { fails, opaque } from "../support/helpers.js";
import { aggregate, keypair, keys, roundTrip, taskId } from "../support/janus.js";
import { inEachRuntime } from "../support/runtimes.js";
import { needsVectors, vectorJson } from "../support/vectors.js";

const X_WING = 0x647a;
const hybrid = { leader: keypair(1, X_WING), helper: keypair(2, X_WING, 3) };
const COUNT = { draft: "dap-09", vdaf: { type: "count" } };
const SETUP = {
  ...COUNT,
  id: Buffer.from(taskId, "hex"),
  leader: "https://leader.invalid/",
  helper: "https://helper.invalid/",
  timePrecisionSeconds: 1,
};
const hex = (text) => Buffer.from(text, "hex");

/** Aggregators that list their keys from each of `sets`, in that order. */
const listing =
  (...sets) =>
  async (url) => {
    const configs = sets.map((set) => set[url.includes("leader") ? "leader" : "helper"].config);
    return new Response(opaque(2, hex(configs.join(""))), { headers: { "cache-control": "max-age=60" } });
  };

async function assertOpensWith(set, task) {
  const reports = [Buffer.from((await task.createReport(true)).bytes).toString("hex")];
  assert.equal(aggregate({ ...COUNT, ...set, reports }).total, "1");
}

// First, as a file that has loaded stays.
test("without xwing.wasm the next key serves, unless `kems` forbids that", async (t) => {
  const open = (options) => createTask({ ...SETUP, fetch: listing(hybrid, keys), ...options });
  const store = memoryStore();
  const [lenient, strict] = [await open(), await open({ kems: ["x-wing"], store })];
  // Node's own fetch has wasm too, which imports from "env".
  const { instantiate } = WebAssembly;
  const { mock } = t.mock.method(WebAssembly, "instantiate", (module, imports) =>
    imports.env ? instantiate(module, imports) : Promise.reject(new TypeError("not served")),
  );
  t.mock.method(crypto.subtle, "importKey", function (format, ...rest) {
    assert.notEqual(format, "raw-public");
    return Object.getPrototypeOf(this).importKey.call(this, format, ...rest);
  });
  await assertOpensWith(keys, lenient);
  await fails(strict.createReport(true), "internal", /xwing\.wasm/);
  assert.equal((await store.keys("")).length, 2, "the keys are not at fault, and stay");
  mock.restore();
  for (const task of [lenient, strict]) await assertOpensWith(hybrid, task);
});

test("an X-Wing key that is cut short, or is no key, is passed over", async () => {
  for (const length of [12, 1216]) {
    const config = `01647a00010001${opaque(2, Buffer.alloc(length, 0xff)).toString("hex")}`;
    const broken = { leader: { config }, helper: { config } };
    await assertOpensWith(keys, await createTask({ ...SETUP, fetch: listing(broken, keys) }));
    await fails((await createTask({ ...SETUP, fetch: listing(broken) })).createReport(true), "malformed");
  }
});

test("the aggregator's order decides among the KEMs that are allowed, also from a shared store", async () => {
  const store = memoryStore();
  const open = (fetch, kems) => createTask({ ...SETUP, store, fetch, kems });
  await assertOpensWith(keys, await open(listing(keys, hybrid)));
  await assertOpensWith(hybrid, await open(assert.fail, ["x-wing"]));
  await assertOpensWith(keys, await open(assert.fail, ["x-wing", "p-256", "x25519"]));
  await fails(
    (await open(listing(keys), ["p-256"])).createReport(true),
    "policy",
    /^the Leader's keys.*kems/,
  );
  for (const kems of [[], ["X-Wing"], "x-wing"])
    await fails(open(assert.fail, kems), "invalidArgument", /^kems/);
});

test("the vector's randomness gives its ciphertext and its shared secret", needsVectors, async () => {
  const vector = vectorJson("hpke-pq/x-wing.json").find(({ kdf_id }) => kdf_id === 1);
  const config = Buffer.concat([hex("01647a00010003"), opaque(2, hex(vector.pkRm))]);
  const task = await createTask({
    ...SETUP,
    hpkeConfigs: { leader: config, helper: hex(keys.helper.config) },
  });
  const draw = crypto.getRandomValues.bind(crypto);
  crypto.getRandomValues = (view) => (view.length === 64 ? view.set(hex(vector.ikmE)) : draw(view));
  const report = Buffer.from(
    (await task.createReport(true).finally(() => delete crypto.getRandomValues)).bytes,
  );
  assert.equal(report.toString("hex", 31, 1151), vector.enc);

  // RFC 9180's key schedule from that secret, checked against the vector, must open the Leader's share.
  const mac = (key, ...parts) =>
    createHmac("sha256", key)
      .update(Buffer.concat(parts.map((p) => Buffer.from(p))))
      .digest();
  const labelled = (label) => ["HPKE-v1", hex(vector.suite_id), label];
  const schedule = (info) => {
    const context = [[0], mac("", ...labelled("psk_id_hash")), mac("", ...labelled("info_hash"), info)];
    const secret = mac(hex(vector.shared_secret), ...labelled("secret"));
    const expand = (label, size) =>
      mac(secret, [0, size], ...labelled(label), ...context, [1]).subarray(0, size);
    return [expand("key", 32), expand("base_nonce", 12)];
  };
  assert.deepEqual(schedule(hex(vector.info)), [hex(vector.key), hex(vector.base_nonce)]);
  const sealed = report.subarray(1155, 1155 + report.readUInt32BE(1151));
  const cipher = createDecipheriv("chacha20-poly1305", ...schedule("dap-09 input share\x01\x02"));
  cipher.setAAD(Buffer.concat([SETUP.id, report.subarray(0, 28)])).setAuthTag(sealed.subarray(-16));
  assert.equal(
    Buffer.concat([cipher.update(sealed.subarray(0, -16)), cipher.final()]).length,
    sealed.length - 16,
  );
});

inEachRuntime("X-Wing", (run) => {
  test("janus_core opens both shares, by WebCrypto's KEM where there is one", async (t) => {
    const { total } = await roundTrip(run, { ...COUNT, ...hybrid, measurements: [1, 0, 1] });
    assert.equal(total, "2");
    const { isNative, hasFetched } = await run(async () => ({
      isNative: await crypto.subtle
        .generateKey("MLKEM768-X25519", false, ["decapsulateBits"])
        .then(Boolean, () => false),
      hasFetched: performance.getEntriesByType("resource").some(({ name }) => name.endsWith("xwing.wasm")),
    }));
    t.diagnostic(isNative ? "WebCrypto" : "xwing.wasm");
    assert.ok(!(isNative && hasFetched));
  });
});
