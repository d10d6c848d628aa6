import assert from "node:assert/strict";
import { test } from "node:test";
import { inspect, verifyReceipt } from "veilkit/receipts";
import { fails } from "../../support/helpers.js";
import { cbor, ledgerKey, map, raw, receipt, sha256 } from "../../support/receipts.js";

const key = ledgerKey("ed25519");
const entries = ["a", "b", "c"].map((text) => Buffer.from(text));
const [a, b, c] = entries.map((entry) => sha256([0], entry));
const ab = sha256([1], a, b);
const root = sha256([1], ab, c);

const signed = (label, proofs, changes, signer = key) =>
  receipt(signer, {
    structure: 1,
    algorithm: -8,
    keyId: undefined,
    root,
    proofs: map([label, proofs.map(cbor)]),
    ...changes,
  });
const ofB = (changes, signer) => signed(-1, [[3, 1, [a, c]]], changes, signer);
const verify = (bytes, options) => verifyReceipt(bytes, { keys: key.pem, entry: entries[1], ...options });
const grew = (proof, olderRoot) => verifyReceipt(signed(-2, [proof]), { keys: key.pem, olderRoot });

test("an entry is verified under Ed25519, ES256 and ES384, and no size or index is attested", async () => {
  for (const [algorithm, signer] of [
    [-8, key],
    [-7, ledgerKey("P-256")],
    [-35, ledgerKey()],
  ]) {
    assert.deepEqual(await verify(ofB({ algorithm }, signer), { keys: [ledgerKey().pem, signer.pem] }), {
      format: "rfc9162",
      root: root.toString("hex"),
      keyId: signer.id,
      issuer: "ledger.example",
      signedAt: new Date(1_700_000_000_000),
    });
  }
});

test("the entry must be given, and be the right one", async () => {
  await fails(verify(ofB(), { entry: entries[0] }), "verificationFailed", /may be for something else/);
  await fails(verify(ofB(), { entry: undefined, claimDigest: "any" }), "invalidArgument", /statement, entry/);
  await fails(verify(signed(-1, [[2, 0, [c]]]), { entry: Buffer.concat([a, b]) }), "verificationFailed");
});

test("an attached root must be the one that the proof gives", async () => {
  assert.deepEqual(await verify(ofB({ payload: root })), await verify(ofB()));
  await fails(
    verify(ofB({ payload: root }), { entry: entries[0] }),
    "verificationFailed",
    /root that it carries/,
  );
  await fails(verify(ofB({ payload: ab })), "verificationFailed", /root that it carries/);
});

test("a label never hides the right key, and tells another log from a forgery", async () => {
  const labelled = (signer) => ofB({ keyId: Buffer.from("log 1") }, signer);
  assert.equal((await verify(labelled(key), { keys: { ...key.jwk, kid: "renamed" } })).keyId, key.id);
  const stranger = labelled(ledgerKey("ed25519"));
  await fails(verify(stranger, { keys: { ...key.jwk, kid: "log 2" } }), "unknownKey", /"log 1"/);
  await fails(verify(stranger, { keys: { ...key.jwk, kid: "log 1" } }), "verificationFailed");
  await fails(verify(ofB(), { keys: ledgerKey().pem }), "unknownKey");
});

for (const [name, proofs, code, message] of [
  ["an index outside the tree", [[3, 3, [a, c]]], "malformed", /outside the tree/],
  ["a negative index", [[3, -1, [a, c]]], "malformed", /at least zero/],
  ["a path that is too short", [[5, 1, [a, c]]], "malformed", /path's length/],
  ["a path that is too long", [[2, 1, [a, c]]], "malformed", /path's length/],
  ["the largest size", [[raw("1bffffffffffffffff"), 1, [a, c]]], "malformed", /path's length/],
  ["a long sibling", [[3, 1, [a, Buffer.alloc(33)]]], "malformed", /sibling is not 32/],
  [
    "a second proof of another root",
    [
      [3, 1, [a, c]],
      [2, 1, [a]],
    ],
    "verificationFailed",
    /disagree/,
  ],
]) {
  test(`refuses ${name}`, () => fails(verify(signed(-1, proofs)), code, message));
}

test("growth is proved from the caller's root alone", async () => {
  assert.equal((await grew([2, 3, [c]], ab)).root, root.toString("hex"));
  assert.equal((await grew([1, 3, [b, c]], a)).root, root.toString("hex"));
  await fails(grew([2, 3, [c]], a), "verificationFailed");
  for (const sizes of [
    [0, 3],
    [3, 3],
    [4, 3],
  ])
    await fails(grew([...sizes, []], root), "malformed", /older tree/);
  await fails(grew([3, 4, []], root), "malformed", /path's length/);
});

test("inspect gives sides from the index, and hashes once it has the entry", async () => {
  const [bare] = (await inspect(ofB())).proofs;
  const steps = [
    { side: "left", sibling: a.toString("hex") },
    { side: "right", sibling: c.toString("hex") },
  ];
  assert.deepEqual(bare, { type: "inclusion", leafIndex: 1, treeSize: 3, steps });
  assert.equal((await inspect(ofB(), { entry: entries[1] })).root, root.toString("hex"));
});
