import assert from "node:assert/strict";
import { generateKeyPairSync } from "node:crypto";
import { describe, test } from "node:test";
import { verifyReceipt, verifyStatement } from "veilkit/receipts";
import { createSandbox } from "veilkit/sandbox";
import { atOffset, damaged, fails } from "../support/helpers.js";
import {
  CLAIM,
  cbor,
  LEAF,
  ledgerKey,
  map,
  PATH,
  proof,
  receipt,
  rootOf,
  sha256,
  sign1,
} from "../support/receipts.js";

const [key, otherKey, p256Key] = [ledgerKey(), ledgerKey(), ledgerKey("P-256")];
const verify = (bytes, options) =>
  verifyReceipt(bytes, { keys: [key.pem, p256Key.pem], claimDigest: CLAIM, ...options });
const [TRANSACTION, EVIDENCE] = LEAF;
const inclusion = (...proofs) => ({ proofs: map([-1, proofs]) });

describe("verifyReceipt", () => {
  test("says what a sound receipt attests to", async () => {
    assert.deepEqual(await verify(atOffset(receipt(key))), {
      format: "ccf",
      root: rootOf().toString("hex"),
      claimDigest: CLAIM.toString("hex"),
      keyId: key.id,
      issuer: "ledger.example",
      transactionId: "2.7",
      signedAt: new Date(1_700_000_000_000),
    });
  });

  for (const [name, changes, signer = key] of [
    ["ES256", { algorithm: -7 }, p256Key],
    ["an empty path", { path: [] }],
    ["no key ID", { keyId: undefined }],
    ["evidence of another form", { leaf: [TRANSACTION, "é".repeat(512), CLAIM] }],
    ["two proofs that agree", inclusion(proof(), proof())],
    ["a known critical header", { headers: [[2, [395]]] }],
  ]) {
    test(`accepts ${name}`, async () => {
      assert.equal((await verify(receipt(signer, changes))).keyId, signer.id);
    });
  }

  const long = Buffer.alloc(33);
  for (const [name, changes, code, message, signer = key] of [
    ["another ledger's key", {}, "unknownKey", new RegExp(otherKey.id), otherKey],
    [
      "a forger who names our key",
      { keyId: Buffer.from(key.id) },
      "verificationFailed",
      /signature/,
      otherKey,
    ],
    ["a curve that does not suit the algorithm", { algorithm: -7 }, "verificationFailed", /signature/],
    ["a proof of another root", inclusion(proof(LEAF, [])), "verificationFailed", /signature/],
    ["a second proof of another root", inclusion(proof(), proof(LEAF, [])), "verificationFailed", /disagree/],
    ["a malformed second proof", inclusion(proof(), cbor(5)), "malformed", /proof is not a map/],
    ["no proof", inclusion(), "malformed", /no proof/],
    [
      "another entry",
      { leaf: [TRANSACTION, EVIDENCE, sha256("other")] },
      "claimMismatch",
      /for something else/,
    ],
    ["an attached payload", { payload: rootOf() }, "malformed", /not detached/],
    ["a long transaction hash", { leaf: [long, EVIDENCE, CLAIM] }, "malformed", /transaction hash is not 32/],
    ["a long data hash", { leaf: [TRANSACTION, EVIDENCE, long] }, "malformed", /data hash is not 32/],
    ["a long sibling", { path: [[true, long]] }, "malformed", /sibling is not 32/],
    ["empty evidence", { leaf: [TRANSACTION, "", CLAIM] }, "malformed", /1 to 1024/],
    ["long evidence", { leaf: [TRANSACTION, "é".repeat(513), CLAIM] }, "malformed", /1 to 1024/],
    ["evidence in bytes", { leaf: [TRANSACTION, Buffer.from(EVIDENCE), CLAIM] }, "malformed", /not text/],
    ["a side that is a number", { path: [[1, CLAIM]] }, "malformed", /not a boolean/],
    ["a leaf of four items", { leaf: [...LEAF, 0] }, "malformed", /4 items, not 3/],
    ["a step of three items", { path: [[true, CLAIM, 0]] }, "malformed", /3 items, not 2/],
    ["a path of 65 steps", { path: Array(65).fill(PATH[0]) }, "tooLarge", /64 steps/],
    [
      "a proof with a third label",
      inclusion(cbor(map([1, LEAF], [2, PATH], [3, 0]))),
      "malformed",
      /unknown label/,
    ],
    ["another kind of proof", { proofs: map([-1, [proof()]], [-3, []]) }, "malformed", /unknown label/],
    ["a consistency proof", { proofs: map([-1, [proof()]], [-2, []]) }, "unsupported", /consistency/],
    ["a label twice", { headers: [[395, 2]] }, "malformed", /twice/],
    ["a label in both headers", { unprotected: [[1, -35]] }, "malformed", /both protected and unprotected/],
    ["an unknown critical header", { headers: [[2, [99]]] }, "unsupported", /critical/],
    ["another tree", { structure: 1 }, "unsupported", /structure 1/],
    ["another algorithm", { algorithm: -36 }, "unsupported", /-36/],
  ]) {
    test(`refuses ${name}`, () => fails(verify(receipt(signer, changes)), code, message));
  }

  test("refuses every changed byte, every cut, a byte too many and a missing tag", async () => {
    const sound = receipt(key);
    for (const bytes of [...damaged(sound), Buffer.concat([sound, Buffer.of(0)]), sound.subarray(1)]) {
      await assert.rejects(verify(bytes), (error) => error.code !== "internal");
    }
  });

  test("survives deep and oversized CBOR", async () => {
    await fails(verify(Buffer.concat([Buffer.of(0xd2), Buffer.alloc(1_000_000, 0x81)])), "malformed");
    await fails(verify(Buffer.from("d29bffffffffffffffff", "hex")), "malformed");
    await fails(verify(receipt(key, inclusion(...Array(257).fill(proof())))), "tooLarge", /256 items/);
  });

  test("needs exactly one subject, and ignores no option", async () => {
    const sound = receipt(key);
    for (const claimDigest of ["any", CLAIM.toString("hex").toUpperCase()]) {
      assert.equal((await verify(sound, { claimDigest })).claimDigest, CLAIM.toString("hex"));
    }
    await fails(verify(sound, { claimDigest: undefined }), "invalidArgument", /exactly one/);
    await fails(verify(sound, { statement: sound }), "invalidArgument", /exactly one/);
    await fails(verify(sound, { claimDigest: "" }), "invalidArgument", /64 hex digits/);
    await fails(verify(sound, { olderRoot: CLAIM }), "invalidArgument", /"olderRoot" is not known/);
  });

  test("names what was given in a receipt's place", async () => {
    await fails(verify({ keys: [key.jwk] }), "invalidArgument", /file of keys/);
    await fails(verify('{"cert": "", "proof": []}'), "unsupported", /JSON receipts/);
    await fails(verify(receipt(key).toString("base64")), "malformed", /not a binary COSE_Sign1/);
    await fails(verify(Promise.resolve()), "invalidArgument", /a file's bytes/);
  });
});

describe("keys", () => {
  const sound = receipt(key);
  const ed25519 = generateKeyPairSync("ed25519").publicKey;
  const jwks = {
    keys: [ed25519.export({ format: "jwk" }), otherKey.jwk, { ...key.jwk, kid: "not believed" }],
  };
  const pems = `Our keys:\r\n${ed25519.export({ type: "spki", format: "pem" })}\n${key.pem.replaceAll("\n", "\r\n")}`;

  test("are found in PEM and JWKS, as bytes, text, objects and lists", async () => {
    const files = [pems, JSON.stringify(jwks)].flatMap((text) => [
      text,
      `\ufeff${text}`,
      Buffer.from(text),
      Buffer.from(`\ufeff${text}`, "utf16le"),
    ]);
    for (const keys of [...files, jwks, jwks.keys, key.jwk, [[otherKey.pem], [[jwks]]]]) {
      assert.equal((await verify(sound, { keys })).keyId, key.id);
    }
  });

  test("are not known by their label", async () => {
    await fails(verify(sound, { keys: { ...otherKey.jwk, kid: key.id } }), "unknownKey");
  });

  test("are refused with the reason", async () => {
    const circular = [];
    circular.push(circular);
    for (const [keys, code, message] of [
      [undefined, "invalidArgument", /^keys is missing/],
      [[], "invalidArgument", /no key/],
      [key.privateKey.export({ type: "pkcs8", format: "pem" }), "invalidArgument", /private key/],
      [key.privateKey.export({ format: "jwk" }), "invalidArgument", /private key/],
      [jwks.keys[0], "unsupported", /P-256 and P-384/],
      [Buffer.of(0x81, 0xa5), "unsupported", /PEM or JWKS/],
      [[key.pem, { ...key.jwk, y: key.jwk.x }], "malformed", /^keys\[1\]: .*not a point/],
      [{ ...key.jwk, x: "AA" }, "malformed", /x is not 48 bytes/],
      [key.pem.slice(0, 100), "malformed", /cut short/],
      ["jwks.json", "malformed", /content, not its name/],
      ["", "malformed", /empty/],
      ['{"keys": [],}', "malformed", /stray comma/],
      [{ hello: 1 }, "malformed", /not a JWKS/],
      [circular, "tooLarge", /nest/],
    ]) {
      await fails(verify(sound, { keys }), code, message);
    }
  });
});

describe("verifyStatement", () => {
  const statementWith = (unprotected, payload = Buffer.from("hi")) =>
    sign1(cbor(map([1, -7])), unprotected, payload, Buffer.alloc(64));
  const receiptFor = (payload, signer = key) =>
    receipt(signer, { leaf: [TRANSACTION, EVIDENCE, sha256(statementWith(map(), payload))] });
  const judge = (receipts, payload) =>
    verifyStatement(statementWith(map([394, receipts], [33, "unsigned"]), payload), { keys: key.pem });
  const [foreign, unknown, grafted] = [
    receipt(key, { structure: 3 }),
    receiptFor(undefined, otherKey),
    receipt(key),
  ];

  test("judges each receipt by itself", async () => {
    const { receipts, skipped, payload, author } = await judge([foreign, receiptFor(), grafted, 5]);
    assert.deepEqual(
      [receipts.length, payload, author],
      [1, Uint8Array.from(Buffer.from("hi")), "unchecked"],
    );
    assert.deepEqual(
      skipped.map(({ index, error }) => `${index} ${error.name} ${error.code}`),
      ["0 VeilkitError unsupported", "2 VeilkitError claimMismatch", "3 VeilkitError malformed"],
    );
  });

  test("takes a detached payload", async () => {
    assert.equal("payload" in (await judge([receiptFor(null)], null)), false);
  });

  test("fails as the closest receipt did, and never holds without one", async () => {
    await fails(judge([foreign, grafted, unknown]), "claimMismatch");
    await fails(judge([foreign, unknown]), "unknownKey");
    await fails(judge([]), "malformed", /no receipt/);
    await fails(judge(undefined), "malformed", /no receipt/);
  });

  test("ignores no option, and tells a statement from a receipt", async () => {
    const statement = statementWith(map([394, [receiptFor()]]));
    await fails(
      verifyStatement(statement, { keys: key.pem, artifact: CLAIM }),
      "invalidArgument",
      /"artifact"/,
    );
    await fails(verifyStatement(grafted, { keys: key.pem }), "invalidArgument", /use verifyReceipt/);
    await fails(verify(statement), "invalidArgument", /use verifyStatement/);
  });

  test("every entry of the sandbox's ledger verifies under the latest root, for its statement alone", async () => {
    const sandbox = await createSandbox();
    const entries = [];
    for (let number = 1; number <= 7; number++) entries.push(await sandbox.register(`entry ${number}`));
    for (const [index, { statement, keys }] of entries.entries()) {
      const latest = await (
        await sandbox.fetch(`https://sandbox.invalid/ledger/entries/${index + 1}/receipt`)
      ).arrayBuffer();
      assert.equal((await verifyReceipt(latest, { statement, keys })).transactionId, `2.${index + 1}`);
      await fails(
        verifyReceipt(latest, { statement: entries.at(index - 1).statement, keys }),
        "claimMismatch",
      );
    }
  });
});
