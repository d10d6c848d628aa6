// The records that only awkward origins and issuers leave in a wallet. Never change the fixture.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { createTokenClient, memoryStore } from "veilkit/tokens";
import { fails } from "../support/helpers.js";
import { tokenOf } from "../support/tokens.js";

const { writtenAt, origin, cases } = JSON.parse(
  readFileSync(new URL("../fixtures/store-1-tokens.json", import.meta.url)),
  (key, value) => (key === "data" ? Buffer.from(value, "hex") : value),
);

/** A client on one case's records, some seconds after they were written. Its every request is refused. */
async function open(t, name, seconds = 1) {
  t.mock.method(Date, "now", () => writtenAt + seconds * 1000);
  const [{ issuers, header, records }, store, methods] = [cases[name], memoryStore(), []];
  for (const [key, hex] of Object.entries(records)) await store.update(key, () => Buffer.from(hex, "hex"));
  const fetch = async (_, { method }) => {
    methods.push(method);
    return new Response(null, { status: 400 });
  };
  const client = await createTokenClient({ issuers, fetch, store, onWarning: assert.fail });
  const ask = ({ challenge = header, from = origin } = {}) => client.authorize(challenge, { origin: from });
  return { ask, methods };
}

for (const [seconds, refetch] of [
  [59, []],
  [60, ["GET"]],
]) {
  test(`after ${seconds} s, each cause's wait for a refetch ${refetch.length ? "is over" : "holds"}`, async (t) => {
    const { ask, methods } = await open(t, "refetched", seconds);
    await fails(
      ask({ challenge: cases.refetched.header.replace(/token-key=".*"/, "token-key=AAAA") }),
      "policy",
    );
    await fails(ask(), "rejected");
    assert.deepEqual(methods, [...refetch, "POST", ...refetch]);
  });
}

for (const name of ["absent", "unanswered"]) {
  test(`${name}: the note of the RFC's path leads on to the older directory`, async (t) => {
    const { ask, methods } = await open(t, name);
    await fails(ask(), "rejected");
    assert.equal(methods[0], "POST");
  });
}

for (const name of ["claimed", "publicMetadata"]) {
  test(`${name}: the stock gives its one token`, async (t) => {
    const { ask, methods } = await open(t, name);
    assert.deepEqual([await ask(), methods], [cases[name].token, []]);
    await fails(ask(), "rejected");
  });
}

for (const name of ["perOrigin", "withOwner"]) {
  test(`${name}: the credential gives its last token, to its own origin alone`, async (t) => {
    const { ask } = await open(t, name);
    await fails(ask({ from: "https://other.invalid/" }), "rejected");
    assert.equal(tokenOf(await ask()).toString("hex", 169, 202), cases[name].lastTag);
    await fails(ask(), "rateLimited");
  });
}
