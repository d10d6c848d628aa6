import assert from "node:assert/strict";
import { createHmac, sign, X509Certificate } from "node:crypto";
import { test } from "node:test";
import { verifyReceipt } from "veilkit/receipts";
import { createSandbox } from "veilkit/sandbox";
import { damaged, fails } from "../../support/helpers.js";
import { CLAIM, ledgerKey, savedAs, sha256 } from "../../support/receipts.js";

const { createLedger } = await createSandbox();

/** A ledger that has been recovered twice since its first three entries. */
function recovered(curve, claimDigest = CLAIM) {
  const ledger = createLedger({ curve });
  for (const digest of [sha256("before"), claimDigest, sha256("after")])
    ledger.append({ claimDigest: digest });
  const [early, oldKeys] = [ledger.jsonReceipt(2), ledger.certificate];
  ledger.recover();
  ledger.recover();
  return { early, oldKeys, sound: ledger.jsonReceipt(2), keys: ledger.certificate, ledger };
}

const { sound, keys, early, oldKeys } = recovered("P-256");
const other = recovered("P-256");
const verify = (changes, options) =>
  verifyReceipt({ ...sound, ...changes }, { keys, claimDigest: CLAIM, ...options });
const withLeaf = (changes) => ({ leaf_components: { ...sound.leaf_components, ...changes } });
const toPem = (der) =>
  `-----BEGIN CERTIFICATE-----\n${Buffer.from(der).toString("base64")}\n-----END CERTIFICATE-----`;

for (const curve of ["P-256", "P-384"]) {
  test(`${curve}: a chain of endorsements, which OpenSSL accepts too, leads to the present key`, async () => {
    const { sound, keys, ledger } = recovered(curve);
    const chain = [sound.cert, ...sound.service_endorsements, keys].map((pem) => new X509Certificate(pem));
    assert.deepEqual(
      chain.slice(1).map((signer, index) => chain[index].verify(signer.publicKey)),
      [true, true, true],
    );
    assert.deepEqual(await verifyReceipt(sound, { keys, claimDigest: CLAIM }), {
      format: "ccf-json",
      root: ledger.root,
      claimDigest: CLAIM.toString("hex"),
      keyId: ledger.keys.keys[2].kid,
      transactionId: "2.2",
    });
  });
}

test("the key from before a recovery still serves, and the one after it needs the endorsements", async () => {
  assert.equal((await verify({}, { keys: oldKeys })).keyId, (await verify(early, { keys: oldKeys })).keyId);
  await fails(verify(early), "unknownKey", /endorsed/);
});

test("a certificate is checked once, which vouches for no other key, signature or root", async (t) => {
  const { sound, keys, ledger } = recovered("P-384");
  const checks = t.mock.method(crypto.subtle, "verify").mock;
  const options = { keys, claimDigest: "any" };
  await verifyReceipt(sound, options);
  assert.equal(checks.callCount(), 3);
  await verifyReceipt(ledger.jsonReceipt(1), options);
  assert.equal(checks.callCount(), 3);

  const { raw } = new X509Certificate(sound.cert);
  const cert = toPem(raw.with(-1, raw.at(-1) ^ 1));
  const strangers = { ...options, keys: recovered("P-384").keys };
  for (const _ of ["first", "again"]) {
    await fails(verifyReceipt(sound, strangers), "unknownKey", /endorsed/);
    await fails(verifyReceipt({ ...sound, cert }, options), "verificationFailed", /did not sign/);
    await fails(verifyReceipt({ ...sound, proof: [] }, options), "verificationFailed", /node's signature/);
  }
});

test("only so many certificates are remembered", async (t) => {
  await verify();
  for (let count = 0; count < 11; count++) {
    const { sound, keys } = recovered("P-256");
    await verifyReceipt(sound, { keys, claimDigest: CLAIM });
  }
  const checks = t.mock.method(crypto.subtle, "verify").mock;
  await verify();
  assert.equal(checks.callCount(), 3);
});

test("names in either case, the REST wrapper, and any way of saving give one result", async () => {
  const expected = await verify();
  const camel = JSON.stringify(sound).replace(/_(\w)/g, (_, letter) => letter.toUpperCase());
  const upper = JSON.stringify(sound, null, 2).replace(/"[\da-f]{64}"/g, (hex) => hex.toUpperCase());
  const wrapped = JSON.stringify({ receipt: { ...sound, extra: [] }, state: "Ready", transactionId: "9.9" });
  const nested = JSON.stringify({ id: 1, txReceipt: JSON.parse(wrapped) });
  const nulls = JSON.stringify({
    ...sound,
    node_id: null,
    proof: sound.proof.map((step) => ({ left: null, right: null, ...step })),
  });
  for (const file of [camel, upper, wrapped, nested, JSON.stringify({ txReceipt: sound }), nulls].flatMap(
    savedAs,
  )) {
    assert.deepEqual(await verifyReceipt(file, { keys, claimDigest: CLAIM }), expected);
  }
});

const [first, second] = sound.service_endorsements;
const long = "00".repeat(33);
for (const [name, changes, code, message] of [
  ["another ledger's receipt", other.sound, "unknownKey", /endorsed/],
  [
    "a forger's node under our endorsements",
    { ...other.sound, service_endorsements: [first, second] },
    "verificationFailed",
    /did not sign/,
  ],
  [
    "endorsements out of order",
    { service_endorsements: [second, first] },
    "verificationFailed",
    /did not sign/,
  ],
  ["a chain that stops short", { service_endorsements: [first] }, "unknownKey", /endorsed/],
  ["65 endorsements", { service_endorsements: Array(65).fill(first) }, "tooLarge", /64/],
  [
    "another node's signature",
    { signature: other.sound.signature },
    "verificationFailed",
    /node's signature/,
  ],
  ["another node's ID", { node_id: other.sound.node_id }, "verificationFailed", /node ID/],
  ["a shorter proof", { proof: sound.proof.slice(1) }, "verificationFailed", /node's signature/],
  [
    "a step with both sides",
    { proof: [{ left: sound.node_id, right: sound.node_id }] },
    "malformed",
    /either left or right/,
  ],
  ["a step with no side", { proof: [{}] }, "malformed", /either left or right/],
  ["a long sibling", { proof: [{ left: long }] }, "malformed", /sibling is not 32/],
  ["65 steps", { proof: Array(65).fill(sound.proof[0]) }, "tooLarge", /64 steps/],
  ["a name in both cases", { leafComponents: sound.leaf_components }, "malformed", /both leaf_components/],
  ["two certificates in one", { cert: sound.cert + first }, "malformed", /one certificate/],
  ["a leaf without evidence", withLeaf({ commit_evidence: undefined }), "unsupported", /commit evidence/],
  ["a bare leaf", { leaf_components: undefined, leaf: sound.node_id }, "unsupported", /bare leaf/],
]) {
  test(`refuses ${name}`, () => fails(verify(changes), code, message));
}

test("a node's key cannot endorse a forger's, and a CA's can", async () => {
  /** The certificate with `subject`'s key in place of its own, signed by `signer`. */
  function reissued(pem, subject, signer) {
    const { raw, publicKey } = new X509Certificate(pem);
    subject.der.copy(raw, raw.indexOf(publicKey.export({ type: "spki", format: "der" })));
    const toBeSigned = raw.subarray(4, 7 + raw[6]);
    const signature = sign("sha256", toBeSigned, signer.privateKey);
    const algorithm = raw.subarray(4 + toBeSigned.length).subarray(0, 12);
    const body = Buffer.concat([toBeSigned, algorithm, Buffer.of(3, signature.length + 1, 0), signature]);
    return toPem(Buffer.concat([Buffer.of(0x30, 0x82, body.length >> 8, body.length & 255), body]));
  }
  const [service, middle] = [ledgerKey("P-256"), ledgerKey("P-256")];
  const forger = { der: new X509Certificate(sound.cert).publicKey.export({ type: "spki", format: "der" }) };
  const under = (template) =>
    verify(
      {
        cert: reissued(sound.cert, forger, middle),
        service_endorsements: [reissued(template, middle, service)],
      },
      { keys: service.pem },
    );
  assert.equal((await under(first)).keyId, service.id);
  await fails(under(sound.cert), "verificationFailed", /not a CA/);
});

test("no key is taken from the receipt, even when it is given as the keys", async () => {
  for (const keys of [sound, { receipt: sound }, { "ledger.example": sound }, JSON.stringify([sound])]) {
    await fails(verify({}, { keys }), "invalidArgument", /receipt/);
  }
  await fails(verify({}, { keys: JSON.stringify(sound).slice(0, -1) }), "malformed", /not valid JSON/);
});

test("refuses every changed byte and every cut of the signature and of each certificate", async () => {
  const damagedPems = (pem) => [...damaged(new X509Certificate(pem).raw)].map(toPem);
  for (const changes of [
    ...[...damaged(Buffer.from(sound.signature, "base64"))].map((bytes) => ({
      signature: Buffer.from(bytes).toString("base64"),
    })),
    ...damagedPems(sound.cert).map((cert) => ({ cert })),
    ...damagedPems(second).map((last) => ({ service_endorsements: [first, last] })),
  ]) {
    await assert.rejects(verify(changes), (error) => error.code !== "internal");
  }
});

test("a claim that the receipt leaves out is the caller's to supply", async () => {
  const open = withLeaf({ claims_digest: undefined });
  assert.deepEqual(await verify(open), await verify());
  await fails(
    verify(open, { claimDigest: sha256("other") }),
    "verificationFailed",
    /may be for something else/,
  );
  await fails(verify(open, { claimDigest: "any" }), "verificationFailed");
  await fails(verify({}, { claimDigest: sha256("other") }), "claimMismatch");
});

test("an old entry without a claim is for no digest", async () => {
  const old = recovered("P-256", Buffer.of());
  delete old.sound.leaf_components.claims_digest;
  const verified = await verify(old.sound, { keys: old.keys, claimDigest: "any" });
  assert.deepEqual([verified.transactionId, "claimDigest" in verified], ["2.2", false]);
  await fails(verify(old.sound, { keys: old.keys, claimDigest: Buffer.alloc(32) }), "verificationFailed");
});

test("application claims count all, and in their order", async () => {
  const protocol = "LedgerEntryV1";
  const ledgerEntry = { protocol, collectionId: "subledger:0", contents: "héllo", secretKey: btoa("secret") };
  const mac = (text) => createHmac("sha256", "secret").update(text).digest();
  const claims = [
    { kind: "LedgerEntry", ledgerEntry },
    { kind: "ClaimDigest", digest: { protocol, value: CLAIM.toString("hex") } },
  ];
  const digest = sha256(
    [2, 0, 0, 0],
    sha256(protocol, sha256(mac("subledger:0"), mac("héllo"))),
    sha256(protocol, CLAIM),
  );
  const { sound, keys } = recovered("P-384", digest);
  const judge = (claims) => verifyReceipt(sound, { keys, claims });

  for (const given of [
    claims,
    JSON.stringify(claims),
    { applicationClaims: claims, receipt: sound, state: "Ready" },
  ])
    assert.equal((await judge(given)).claimDigest, digest.toString("hex"));
  await fails(judge(claims.toReversed()), "claimMismatch");
  await fails(judge(claims.slice(1)), "claimMismatch");
  await fails(judge({ receipt: sound }), "invalidArgument", /applicationClaims/);
  await fails(judge([]), "invalidArgument", /one or more/);
  await fails(judge([{ kind: "Other" }]), "unsupported", /"Other"/);
  await fails(judge([{ kind: "ClaimDigest", digest: { protocol: "V2" } }]), "unsupported", /"V2"/);
  const error = await fails(
    judge([{ ...claims[0], ledgerEntry: { ...ledgerEntry, secretKey: "hush!" } }]),
    "invalidArgument",
  );
  assert.doesNotMatch(error.message, /hush/);
});
