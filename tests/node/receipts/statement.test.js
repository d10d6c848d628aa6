import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { describe, test } from "node:test";
import { inspect, verifyReceipt, verifyStatement } from "veilkit/receipts";
import { atOffset, fails } from "../../support/helpers.js";
import {
  cbor,
  coseKey,
  LEAF,
  ledgerKey,
  map,
  raw,
  receipt,
  savedAs,
  sha256,
  sign1,
  statementBy,
} from "../../support/receipts.js";

const [key, otherKey, author] = [ledgerKey(), ledgerKey(), ledgerKey("P-256")];
const HELLO = Buffer.from("hello");

/** A signed statement: `bare`, a `receipt()` for it, and its transparent form `with()` some. */
function signed({ signer = author, ...parts } = {}) {
  const one = statementBy(signer, { ...parts, unprotected: [[33, "unsigned"]] });
  return { ...one, receipt: (ledger = key, changes = {}) => one.receipt(ledger, changes) };
}

const statement = signed();
const judge = (receipts, options) => verifyStatement(statement.with(receipts), { keys: key.pem, ...options });
function verify(parts, options) {
  const one = signed(parts);
  return verifyStatement(one.with([one.receipt()]), { keys: key.pem, ...options });
}
const [foreign, unknown, grafted] = [
  receipt(key, { structure: 3 }),
  statement.receipt(otherKey),
  receipt(key),
];

describe("a statement's receipts", () => {
  test("are judged each by itself", async () => {
    const { receipts, skipped, payload, author } = await judge([foreign, statement.receipt(), grafted, 5]);
    assert.deepEqual([receipts.length, payload, author], [1, Uint8Array.from(HELLO), "unchecked"]);
    assert.deepEqual(
      skipped.map(({ index, error }) => `${index} ${error.name} ${error.code}`),
      ["0 VeilkitError unsupported", "2 VeilkitError claimMismatch", "3 VeilkitError malformed"],
    );
  });

  test("fail as the closest did, and none is no success", async () => {
    const forged = statement.receipt(otherKey, { keyId: Buffer.from(key.id) });
    await fails(judge([foreign, forged, grafted, unknown]), "claimMismatch");
    await fails(judge([unknown, forged]), "verificationFailed");
    await fails(judge([foreign, 5, unknown]), "unknownKey");
    await fails(judge([[Buffer.of(0xa0), []]]), "unsupported", /countersignature/);
    await fails(judge([]), "malformed", /no receipt/);
    await fails(judge(undefined), "malformed", /no receipt/);
    await fails(judge(Array(257).fill(5)), "tooLarge");
  });

  test("may be kept apart, and then those inside do not count", async () => {
    assert.equal((await judge(undefined, { receipts: [grafted, statement.receipt()] })).skipped[0].index, 0);
    await fails(judge([statement.receipt()], { receipts: [grafted] }), "claimMismatch");
  });

  test("are for the statement with its lengths at their shortest, as the service hashes it", async () => {
    const at = statement.bare.indexOf(cbor(HELLO));
    const long = Buffer.concat([
      statement.bare.subarray(0, at),
      Buffer.of(0x58, 5),
      statement.bare.subarray(at + 1),
    ]);
    assert.equal(
      (await verifyReceipt(statement.receipt(), { keys: key.pem, statement: long })).keyId,
      key.id,
    );
  });

  test("are found in a statement that was pasted as text", async () => {
    for (const file of savedAs(statement.with([statement.receipt()]).toString("base64"))) {
      assert.equal((await verifyStatement(file, { keys: key.pem })).receipts[0].keyId, key.id);
    }
  });

  test("must come from each required issuer", async () => {
    const keys = { "ledger.example": key.pem, "second.example": otherKey.pem };
    const options = { keys, requiredIssuers: Object.keys(keys) };
    const [first, issuer] = [statement.receipt(), "second.example"];
    const { receipts } = await judge([first, statement.receipt(otherKey, { issuer })], options);
    assert.deepEqual(
      receipts.map(({ issuer, keyId }) => [issuer, keyId]),
      [
        ["ledger.example", key.id],
        [issuer, otherKey.id],
      ],
    );
    await fails(judge([first, first], options), "policy", /required issuer "second.example"/);
    await fails(judge([first, statement.receipt(key, { issuer })], options), "unknownKey", /another issuer/);
    await fails(judge([first, receipt(otherKey, { issuer })], options), "claimMismatch", /second.example/);
    await fails(judge([first], { requiredIssuers: issuer }), "invalidArgument", /array/);
  });
});

describe("an artifact", () => {
  test("is compared with the payload", async () => {
    for (const artifact of [atOffset(HELLO), new Blob(["he", "llo"])]) await verify({}, { artifact });
    for (const text of ["", "hell", "hellO", "hello!"]) {
      await fails(verify({}, { artifact: Buffer.from(text) }), "claimMismatch", /payload/);
    }
    await fails(verify({}, { artifact: "hello" }), "invalidArgument", /bytes or a Blob/);
  });

  for (const [hash, number] of [
    ["sha256", -16],
    ["sha384", -43],
    ["sha512", -44],
  ]) {
    test(`is compared with a hash envelope's ${hash}, and the digest itself is not it`, async () => {
      const parts = { payload: createHash(hash).update(HELLO).digest(), headers: [[258, number]] };
      await verify(parts, { artifact: HELLO });
      await fails(verify(parts, { artifact: parts.payload }), "claimMismatch", /digest/);
    });
  }

  test("is not hashed on the word of an unknown or unprotected header", async () => {
    await fails(verify({ headers: [[258, -14]] }, { artifact: HELLO }), "unsupported", /hash -14/);
    const header = cbor(map([1, -7]));
    const wrap = (unprotected) => sign1(header, unprotected, sha256(HELLO), Buffer.of());
    const sound = receipt(key, { leaf: [LEAF[0], LEAF[1], sha256(wrap(map()))] });
    const options = { keys: key.pem, artifact: HELLO };
    await fails(verifyStatement(wrap(map([258, -16], [394, [sound]])), options), "claimMismatch", /artifact/);
  });

  test("of 300 MiB is hashed as a stream", async () => {
    const [piece, hash] = [Buffer.alloc(3 << 20, "large"), createHash("sha256")];
    for (let count = 0; count < 100; count++) hash.update(piece);
    const artifact = new Blob(Array(100).fill(new Blob([piece])));
    artifact.arrayBuffer = () => assert.fail("it was read whole");
    await verify({ payload: hash.digest(), headers: [[258, -16]] }, { artifact });
  });

  test("that cannot be read fails the call", async () => {
    const artifact = new Blob([]);
    artifact.stream = () => new ReadableStream({ pull: (stream) => stream.error(new Error("gone")) });
    await fails(verify({ payload: Buffer.of() }, { artifact }), "invalidArgument", /could not be read.*gone/);
  });

  test("may be a Blob like jsdom's, which has no stream, and perhaps no arrayBuffer", async (t) => {
    const content = Buffer.alloc(5 << 19, "several slices");
    const parts = { payload: sha256(content), headers: [[258, -16]] };
    const blob = (held, more) => ({
      held,
      size: held.length,
      slice: (start, end) => blob(held.subarray(start, end), more),
      ...more,
    });
    function arrayBuffer() {
      return Promise.resolve(Uint8Array.from(this.held).buffer);
    }
    await verify(parts, { artifact: blob(content, { arrayBuffer }) });
    await fails(verify(parts, { artifact: blob(content) }), "invalidArgument", /FileReader/);

    t.after(() => delete globalThis.FileReader);
    globalThis.FileReader = class {
      async readAsArrayBuffer(slice) {
        this.result = await arrayBuffer.call(slice);
        this.onload();
      }
    };
    await verify(parts, { artifact: blob(content) });
    await fails(verify({ payload: Buffer.of() }, { artifact: blob(content) }), "claimMismatch");
  });

  test("is never taken for empty because it gave no bytes", async () => {
    const empty = new Blob([]);
    for (const artifact of [
      { size: 5, stream: () => empty.stream() },
      { size: 5, slice: () => empty },
      { size: 5, slice: () => ({ arrayBuffer: async () => null }) },
      { slice: () => empty },
      { size: 5 },
    ]) {
      await fails(verify({ payload: Buffer.of() }, { artifact }), "invalidArgument", /artifact/);
    }
  });

  test("stands in for a detached payload only under the author's signature", async () => {
    const [parts, authorKeys] = [{ isDetached: true }, author.pem];
    assert.equal("payload" in (await verify(parts)), false);
    assert.equal((await verify(parts, { artifact: HELLO, authorKeys })).author, "verified");
    await verify(
      { ...parts, payload: sha256(HELLO), headers: [[258, -16]] },
      { artifact: HELLO, authorKeys },
    );
    await fails(verify(parts, { artifact: Buffer.of(1), authorKeys }), "verificationFailed");
    for (const alone of [{ artifact: HELLO }, { authorKeys }]) {
      await fails(verify(parts, alone), "invalidArgument", /detached/);
    }
  });
});

describe("an author's signature", () => {
  for (const [kind, ...algorithms] of [
    ["P-256", -7, -35, -9],
    ["P-384", -35, -51],
    ["P-521", -36, -7],
    ["ed25519", -8, -19],
    [2048, -37, -38, -39],
  ]) {
    const [signer, other] = [ledgerKey(kind), ledgerKey(kind)];
    for (const hasWebCrypto of [true, false]) {
      test(`by ${kind} holds under its key alone, ${hasWebCrypto ? "with" : "without"} WebCrypto`, async (t) => {
        // A key of its own, as imported ones are remembered.
        const own = hasWebCrypto ? signer : other;
        if (!hasWebCrypto) t.mock.method(crypto.subtle, "importKey", async () => assert.fail());
        for (const algorithm of algorithms) {
          for (const authorKeys of [own.pem, own.jwk, cbor(coseKey(own.jwk))]) {
            assert.equal((await verify({ signer: own, algorithm }, { authorKeys })).author, "verified");
          }
          const forged = { signer: hasWebCrypto ? other : signer, algorithm };
          await fails(verify(forged, { authorKeys: own.pem }), "verificationFailed", /statement's signature/);
        }
      });
    }
  }

  test("needs a key of its kind, an algorithm that we know, and no unknown critical header", async () => {
    const authorKeys = author.pem;
    await fails(verify({}, { authorKeys: ledgerKey("ed25519").pem }), "unknownKey");
    await fails(verify({ algorithm: -51 }, { authorKeys }), "unknownKey");
    await fails(verify({}, { authorKeys: [] }), "invalidArgument", /^authorKeys: there is no key/);
    await fails(verify({ algorithm: -257 }, { authorKeys }), "unsupported", /-257/);
    await fails(verify({ headers: [[2, [99]]] }, { authorKeys }), "unsupported", /critical/);
    const headers = [[15, map([1, "did:example:a"])]];
    await fails(verify({ headers }, { authorKeys: { "did:example:b": authorKeys } }), "unknownKey");
  });
});

test("no option is ignored, and a statement is told from a receipt and from keys", async () => {
  await fails(judge([], { artefact: HELLO }), "invalidArgument", /"artefact"/);
  await fails(verifyStatement(grafted, { keys: key.pem }), "invalidArgument", /use verifyReceipt/);
  await fails(verifyStatement(key.pem, { keys: key.pem }), "invalidArgument", /file of keys/);
  const options = { keys: key.pem, claimDigest: "any" };
  await fails(verifyReceipt(statement.with([grafted]), options), "invalidArgument", /use verifyStatement/);
  await fails(verifyReceipt(statement.bare, options), "malformed", /signed statement/);
});

test("inspect shows headers and every hash on the way to the root, and judges nothing", async () => {
  const headers = [
    [15, map([1, "me"], [6, raw("c11a6553f100")])],
    [258, -16],
    [259, "text/plain"],
    ["deep", [[[[[0]]]], true, null]],
  ];
  const one = signed({ headers });
  const {
    receipts: [first, second],
    headers: shown,
    ...rest
  } = await inspect(one.with([grafted, foreign]));
  assert.deepEqual(rest, {
    kind: "statement",
    algorithm: "ES256",
    contentType: "text/plain",
    payloadLength: 5,
    payloadHash: "SHA-256",
    claimDigest: sha256(one.bare).toString("hex"),
    issuer: "me",
    signedAt: new Date(1_700_000_000_000),
  });
  assert.deepEqual(shown[1], { label: "15", value: '{1: "me", 6: 1(1700000000)}', protected: true });
  assert.deepEqual(shown[4], { label: '"deep"', value: "[[[[…]]], true, null]", protected: true });
  assert.deepEqual(
    [second.kind, second.error.name, second.error.code],
    ["unreadable", "VeilkitError", "unsupported"],
  );

  assert.deepEqual(first, await inspect(grafted));
  const [{ leaf, start, steps, root }] = first.proofs;
  const hash = (...parts) => sha256(Buffer.from(parts.join(""), "hex")).toString("hex");
  assert.equal(start, hash(leaf.transactionHash, sha256(leaf.evidence).toString("hex"), leaf.claimDigest));
  assert.deepEqual(
    steps.map((step) => [step.side, step.hash]),
    [
      ["left", hash(steps[0].sibling, start)],
      ["right", hash(steps[0].hash, steps[1].sibling)],
    ],
  );
  assert.deepEqual([root, first.root, first.keyId], [steps[1].hash, steps[1].hash, key.id]);
});
