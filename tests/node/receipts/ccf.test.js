import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { verifyReceipt } from "veilkit/receipts";
import { atOffset, damaged, fails } from "../../support/helpers.js";
import {
  CLAIM,
  cbor,
  coseKey,
  LEAF,
  ledgerKey,
  map,
  PATH,
  proof,
  raw,
  receipt,
  rootOf,
  savedAs,
  sha256,
} from "../../support/receipts.js";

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
    ["a key ID of another form", { keyId: Buffer.from("key 1") }],
    ["a low s", { half: "low" }],
    ["a high s", { half: "high" }],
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
    ["an empty second list", { proofs: map([-1, [proof()]], [-2, []]) }, "malformed", /no proof/],
    ["no list of proofs", { proofs: map() }, "malformed", /no proof/],
    [
      "evidence that is not UTF-8",
      { leaf: [TRANSACTION, raw("62c328"), CLAIM], root: CLAIM },
      "malformed",
      /CBOR|UTF-8/,
    ],
    [
      "a proof with a label twice",
      inclusion(cbor(map([1, LEAF], [1, LEAF], [2, PATH]))),
      "malformed",
      /twice/,
    ],
    ["bytes after a proof", inclusion(Buffer.concat([proof(), Buffer.of(0)])), "malformed", /after its end/],
    [
      "an unprotected algorithm",
      { algorithm: undefined, unprotected: [[1, -35]] },
      "malformed",
      /algorithm .* missing/,
    ],
    ["an unprotected tree", { structure: undefined, unprotected: [[395, 2]] }, "malformed", /label 395/],
    ["EdDSA", { algorithm: -8 }, "unsupported", /EdDSA/],
    ["a label twice", { headers: [[395, 2]] }, "malformed", /twice/],
    ["a label in both headers", { unprotected: [[1, -35]] }, "malformed", /both protected and unprotected/],
    ["an unknown critical header", { headers: [[2, [99]]] }, "unsupported", /critical/],
    ["an empty list of critical headers", { headers: [[2, []]] }, "malformed", /is empty/],
    ["an unprotected list of those", { unprotected: [[2, [1]]] }, "malformed", /not protected/],
    ["a critical header that is absent", { keyId: undefined, headers: [[2, [4]]] }, "malformed", /not among/],
    ["another tree", { structure: 3 }, "unsupported", /structure 3/],
    ["a tree that nobody has", { structure: 9 }, "unsupported", /structure 9, not/],
    [
      "DataTrails' proof under CCF's number",
      inclusion(map([1, 769], [2, [CLAIM]])),
      "unsupported",
      /DataTrails/,
    ],
    ["the same as its draft writes it", inclusion(cbor([769, [CLAIM]])), "unsupported", /DataTrails/],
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
    await fails(verify(Buffer.concat([Buffer.of(0xd2), Buffer.alloc(1_000_000, 0x81)])), "tooLarge");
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
    await fails(verify(sound, { artifact: CLAIM }), "invalidArgument", /"artifact" is not known/);
  });

  test("takes a receipt that was pasted as text, and saved in any encoding", async () => {
    const sound = receipt(key);
    const expected = await verify(sound);
    const texts = ["hex", "base64", "base64url"].map((encoding) => sound.toString(encoding));
    texts.push(`0x${texts[0].toUpperCase()}`, texts[0].replace(/../g, "$& "), `"${texts[1]}"`);
    texts.push(texts[1].replace(/.{64}/g, "$&\n"));
    for (const file of texts.flatMap(savedAs)) assert.deepEqual(await verify(file), expected);
  });

  test("names what was given in a receipt's place", async () => {
    await fails(verify({ keys: [key.jwk] }), "invalidArgument", /file of keys/);
    for (const keys of [key.pem, key.der, cbor([coseKey(key.jwk)]), { "ledger.example": key.pem }]) {
      await fails(verify(keys), "invalidArgument", /file of keys/);
    }
    await fails(verify(cbor([Buffer.of(0xa0), []])), "unsupported", /countersignature/);
    await fails(verify(cbor([cbor(map(["tree_alg", "other"])), []])), "unsupported", /tree "other"/);
    await fails(verify({ hello: 1 }), "malformed", /not a receipt/);
    await fails(verify({ state: "Loading" }), "malformed", /still loading/);
    await fails(verify("<!doctype html>"), "malformed", /web page/);
    await fails(verify(receipt(key).toString("utf8")), "malformed", /read or saved as text/);
    await fails(verify("receipt.cose"), "malformed", /not its name/);
    await fails(verify(Promise.resolve()), "invalidArgument", /a file's bytes/);
  });
});

describe("consistency receipts", () => {
  const [anchor, right, left] = ["anchor", "right", "left"].map((name) => sha256(name));
  const steps = [
    [false, right],
    [true, left],
  ];
  const [olderRoot, root] = [sha256(left, anchor), sha256(left, sha256(anchor, right))];
  const growth = (start = anchor, path = steps) => cbor(map([1, start], [2, path]));
  const judge = (proofs, changes, subject = { olderRoot }) =>
    verifyReceipt(receipt(key, { root, proofs: map(...proofs), ...changes }), { keys: key.pem, ...subject });

  test("give the newer root, and no claim", async () => {
    const verified = await judge([[-2, [growth()]]]);
    assert.deepEqual([verified.root, "claimDigest" in verified], [root.toString("hex"), false]);
  });

  test("must start from the caller's root, which the newer one is not", async () => {
    for (const other of [anchor, root]) {
      await fails(judge([[-2, [growth()]]], {}, { olderRoot: other }), "claimMismatch", /older root/);
    }
  });

  test("must begin with a right sibling, and have exact sizes", async () => {
    await fails(judge([[-2, [growth(right, [[true, anchor], steps[1]])]]]), "malformed", /right sibling/);
    await fails(judge([[-2, [growth(root, [])]]], {}, { olderRoot: root }), "malformed", /right sibling/);
    await fails(judge([[-2, [growth(Buffer.alloc(33))]]]), "malformed", /anchor is not 32/);
  });

  test("must agree with every other proof on the newer root", async () => {
    await fails(judge([[-2, [growth(), growth(left)]]]), "verificationFailed", /disagree/);
    const both = [
      [-1, [proof()]],
      [-2, [growth()]],
    ];
    await fails(judge(both), "verificationFailed", /disagree/);
    await fails(judge(both, { root: rootOf() }, { claimDigest: CLAIM }), "verificationFailed", /disagree/);
  });

  test("prove no entry, and an inclusion proves no growth", async () => {
    for (const claimDigest of ["any", anchor]) {
      await fails(judge([[-2, [growth()]]], {}, { claimDigest }), "invalidArgument", /give olderRoot/);
    }
    for (const subject of [{ olderRoot: rootOf() }, { entry: CLAIM }]) {
      await fails(
        verify(receipt(key), { claimDigest: undefined, ...subject }),
        "invalidArgument",
        /CCF entry/,
      );
    }
  });
});
