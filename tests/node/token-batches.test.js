import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { createSandbox } from "veilkit/sandbox";
import { createTokenRequest, parseChallenges } from "veilkit/tokens";
import { damaged, fails } from "../support/helpers.js";
import { loadWatched } from "../support/memory.js";
import { base64url, tokenOf, visit } from "../support/tokens.js";

const memory = await loadWatched("tokens");
const sandbox = await createSandbox();

async function batchSite(type, form, { size = 5, ...resource } = {}, options = {}) {
  const site = await visit(
    sandbox,
    { type, freshContext: false, batch: { form, size }, ...resource },
    options,
  );
  const header = await site.challenge();
  return {
    ...site,
    header,
    prefetch: (count, signal) => site.client.prefetch(header, { origin: site.url, count, signal }),
    stocks: () => site.store.keys("tokens/stock/"),
  };
}

/** The sandbox, with `change` made to the body of each answer to a POST. */
const changing = (change) => async (url, init) => {
  const response = await sandbox.fetch(url, init);
  return init.method === "POST" ? new Response(change(Buffer.from(await response.arrayBuffer()))) : response;
};

for (const [type, form] of [
  ["voprf", "generic"],
  ["blindRsa", "generic"],
  ["ristretto", "generic"],
  ["voprf", "amortized"],
  ["ristretto", "amortized"],
  ["kagi", "kagi"],
]) {
  describe(`${type} in the form ${form}`, () => {
    test("one request and one attestation give a batch, whose size tells nothing of what is missing", async (t) => {
      const headers = t.mock.fn();
      const { client, url, prefetch, issuances } = await batchSite(type, form, {}, { issuer: { headers } });
      assert.deepEqual([await prefetch(0), await prefetch(5), await prefetch(5)], [0, 5, 5]);
      for (const _ of [1, 2, 3]) assert.equal((await client.fetch(url)).status, 200);
      assert.deepEqual([headers.mock.callCount(), await prefetch(8)], [1, 12]);
      assert.deepEqual(
        [issuances().length, new Set(issuances().map(({ body }) => body.length)).size],
        [3, 1],
      );
    });

    test("with none in store, `fetch` asks for one token", async () => {
      const { client, url, stocks } = await batchSite(type, form);
      assert.deepEqual([(await client.fetch(url)).status, await stocks()], [200, []]);
    });

    test("what a partly refused batch gave is kept, and no more is asked for", async () => {
      const { client, url, prefetch, warnings, issuances } = await batchSite(type, form, { grantsAtMost: 2 });
      if (form === "amortized") return void (await fails(prefetch(9), "rejected", /422.*smaller batch/));
      assert.deepEqual(
        [await prefetch(9), (await client.fetch(url)).status, issuances().length],
        [2, 200, 1],
      );
      assert.match(warnings.join(), /gave 2 of a batch's 5/);
    });

    test("nothing is stored from one that is refused whole, or whose proof fails", async () => {
      for (const [resource, code] of [
        [{ grantsAtMost: 0 }, "rejected"],
        [{ spoilsBatch: true }, "verificationFailed"],
      ]) {
        const { prefetch, stocks } = await batchSite(type, form, resource);
        await fails(prefetch(5), code);
        assert.deepEqual(await stocks(), []);
      }
    });
  });
}

test("no damage to an answer is taken, or traps the wasm", async () => {
  for (const [type, form] of [
    ["ristretto", "generic"],
    ["ristretto", "amortized"],
    ["kagi", "kagi"],
  ]) {
    let [index, isLast] = [0, false];
    const damage = (body) => {
      const all = [...damaged(form === "kagi" ? Buffer.from(`${body}`, "base64url") : body)];
      isLast = index + 7 >= all.length;
      return form === "kagi" ? base64url(all[index]) : all[index];
    };
    const { prefetch, stocks } = await batchSite(type, form, { size: 2 }, { fetch: changing(damage) });
    for (; !isLast; index += 7)
      await assert.rejects(prefetch(2), { code: /^(malformed|verificationFailed)$/ }, `${form} ${index}`);
    assert.deepEqual(await stocks(), []);
  }
});

test("an answer has an entry of the right type for each request, and no more", async () => {
  const vector = (...parts) => Buffer.concat([Buffer.of(0x40, Buffer.concat(parts).length), ...parts]);
  for (const [form, change, message] of [
    ["generic", (body) => vector(body.subarray(2, 101)), /cut short/],
    ["generic", (body) => vector(body.subarray(2), Buffer.of(0)), /after its end/],
    ["generic", (body) => body.with(2, 2), /neither empty nor/],
    ["generic", (body) => body.with(4, 1), /neither empty nor/],
    ["amortized", (body) => Buffer.concat([Buffer.of(32), body.subarray(34)]), /1 elements for 2/],
    ["amortized", (body) => Buffer.concat([Buffer.of(0x80, 0, 0), body.subarray(1)]), /shortest form/],
    ["amortized", (body) => body.fill(0, 2, 34), /not a point/],
    ["kagi", () => Buffer.alloc(66).toString("base64url"), /0 elements for 2/],
  ]) {
    const { prefetch } = await batchSite("ristretto", form, { size: 2 }, { fetch: changing(change) });
    await fails(prefetch(2), "malformed", message);
  }
});

test("other work gets turns while a batch is made, and can abort it", async () => {
  const { prefetch, issuances, stocks } = await batchSite("voprf", "amortized", { size: 1000 });
  await prefetch(0);
  const controller = new AbortController();
  let turns = 0;
  const timer = setInterval(() => ++turns === 5 && controller.abort("enough"), 1);
  await assert.rejects(
    prefetch(1, controller.signal).finally(() => clearInterval(timer)),
    (reason) => reason === "enough",
  );
  assert.deepEqual([issuances(), await stocks()], [[], []]);
});

test("the wasm's heap keeps no token of a batch", async () => {
  const { client, url, header, prefetch } = await batchSite("ristretto", "amortized");
  await prefetch(5);
  const token = tokenOf(await client.authorize(header, { origin: url }));
  assert.ok(!Buffer.from(memory.buffer, 1 << 20).includes(token.subarray(-32)));
});

test("`createTokenRequest` makes tokens of types 5 and 0xF91A, and finalises once", async () => {
  for (const type of ["ristretto", "kagi"]) {
    const { challenge, redeem } = await visit(sandbox, { type });
    const { body, finalize } = await createTokenRequest((await parseChallenges(await challenge()))[0]);
    const init = { method: "POST", headers: { "content-type": "application/private-token-request" }, body };
    const answer = await (
      await sandbox.fetch("https://sandbox.invalid/issuer/token-request", init)
    ).arrayBuffer();
    await fails(finalize("text"), "invalidArgument", /must be bytes/);
    assert.equal(
      await redeem(`PrivateToken token=${Buffer.from(await finalize(answer)).toString("base64url")}`),
      200,
    );
    await fails(finalize(answer), "invalidArgument", /once/);
  }
});

test("a type that needs the further file comes last, unless the issuer has batches", async () => {
  const [further, plain] = [
    await visit(sandbox, { type: "ristretto" }),
    await visit(sandbox, { type: "blindRsa" }),
  ];
  const header = [...Array(9).fill(await further.challenge()), await plain.challenge()].join();
  for (const [batch, type] of [
    [undefined, 2],
    [{ form: "generic", size: 2 }, 5],
  ]) {
    const client = await plain.open({ issuer: { batch } });
    assert.equal(tokenOf(await client.authorize(header, { origin: plain.url })).readUint16BE(), type);
  }
});

test("a batch or an extension that will not do is named", async () => {
  const { open, prefetch } = await batchSite("blindRsa", "amortized");
  await fails(prefetch(1), "unsupported", /"generic"/);
  for (const [issuer, message] of [
    [{ batch: { form: "bulk", size: 1 } }, /batch.form: "bulk" is not a form/],
    [{ batch: { form: "kagi" } }, /batch.size is missing/],
    [{ batch: { form: "kagi", size: 1001 } }, /batch.size must be an integer from 1 to 1000/],
    [{ extensions: [{ type: 65_536, data: Buffer.of() }] }, /extensions\[0\].type must be/],
    [{ extensions: [{ type: 1, data: "text" }] }, /extensions\[0\].data must be bytes/],
  ]) {
    await fails(open({ issuer }), "invalidArgument", message);
  }
});
