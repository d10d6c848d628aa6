import assert from "node:assert/strict";
import { ECDH, generateKeyPairSync, X509Certificate } from "node:crypto";
import { test } from "node:test";
import { verifyReceipt } from "veilkit/receipts";
import { createSandbox } from "veilkit/sandbox";
import { damaged, fails } from "../../support/helpers.js";
import { CLAIM, cbor, coseKey, ledgerKey, map, receipt, savedAs, sign1 } from "../../support/receipts.js";

const [key, otherKey] = [ledgerKey(), ledgerKey()];
const foreign = generateKeyPairSync("x25519").publicKey;
const [foreignJwk, foreignPem] = [{ format: "jwk" }, { type: "spki", format: "pem" }].map((as) =>
  foreign.export(as),
);
const verify = (keys, sound = receipt(key)) => verifyReceipt(sound, { keys, claimDigest: CLAIM });

const jwks = { keys: [foreignJwk, otherKey.jwk, { ...key.jwk, kid: "not believed" }] };
const keySet = [map([1, 99]), coseKey(otherKey.jwk), coseKey(key.jwk, [2, "text"], [3, -35])];
const trustList = (issuer) => cbor(map([issuer, map([1, keySet])]));
const byIssuer = (issuer) => [
  { [issuer]: jwks },
  JSON.stringify({ [issuer]: [key.pem] }),
  { [issuer]: key.der },
  { "third.example": otherKey.pem, [issuer]: [cbor(keySet)] },
  trustList(issuer),
  sign1(cbor(map([1, -35])), map(), trustList(issuer), Buffer.alloc(96)),
];

test("a key is found in every form, however the file was saved", async () => {
  const compressed = ECDH.convertKey(key.der.subarray(-97), "secp384r1", null, null, "compressed");
  const binary = [
    key.der,
    cbor(keySet),
    cbor(coseKey(key.jwk)),
    cbor(map([1, 2], [-1, 2], [-2, compressed.subarray(1)], [-3, compressed[0] === 3])),
  ];
  const texts = [
    `Our keys:\n${foreignPem}\n[second]\n${otherKey.pem}${key.pem}That is all.`,
    `[keys]\n${key.pem}`,
    JSON.stringify(key.pem),
    JSON.stringify(jwks, null, 2),
    ...binary.flatMap((bytes) => [bytes.toString("base64"), bytes.toString("hex").toUpperCase()]),
  ];
  const parsed = [jwks, jwks.keys, key.jwk, [[otherKey.pem], [[jwks]]]];
  for (const keys of [...binary, ...texts.flatMap(savedAs), ...parsed, ...byIssuer("ledger.example")]) {
    assert.equal((await verify(keys)).keyId, key.id);
  }
});

test("a certificate gives its key, expired or not, in every document that services publish", async () => {
  const ledger = (await createSandbox()).createLedger();
  const sound = ledger.receipt({ entries: [ledger.append({ claimDigest: CLAIM })] });
  const { raw, validTo } = new X509Certificate(ledger.certificate);
  assert.ok(new Date(validTo) < new Date());
  const parameters = {
    serviceCertificate: raw.toString("base64"),
    serviceId: "00",
    signatureAlgorithm: "ES256",
  };
  for (const keys of [
    ledger.certificate,
    raw,
    parameters,
    { parameters: [parameters] },
    { service_certificate: ledger.certificate, service_status: "Open" },
    { ledgerTlsCertificate: ledger.certificate, ledgerId: "mine" },
  ]) {
    assert.equal((await verify(keys, sound)).keyId, ledger.keys.keys[0].kid);
  }
});

test("a coordinate may have lost its leading zero", async () => {
  let short = ledgerKey("P-256");
  while (short.der.at(-64) !== 0) short = ledgerKey("P-256");
  const jwk = { ...short.jwk, x: short.der.subarray(-63, -32).toString("base64url") };
  assert.equal((await verify(jwk, receipt(short, { algorithm: -7 }))).keyId, short.id);
});

test("a key is not known by its label", () => fails(verify({ ...otherKey.jwk, kid: key.id }), "unknownKey"));

test("keys that are given by issuer vouch for that issuer alone", async () => {
  for (const keys of byIssuer("other.example")) {
    await fails(
      verify(keys),
      "unknownKey",
      /from "ledger.example", but its key was given for another issuer/,
    );
    for (const issuer of [undefined, ""]) {
      assert.equal((await verify(keys, receipt(key, { issuer }))).issuer, "other.example");
    }
  }
  await fails(
    verify({ "ledger.example": cbor(map(["other.example", map([1, [coseKey(key.jwk)]])])) }),
    "invalidArgument",
    /no key/,
  );
});

test("what is not a usable key is refused with the reason", async () => {
  const circular = [];
  circular.push(circular);
  const rsa = ledgerKey(2048);
  const secrets = [
    ...["pem", "der"].flatMap((format) => [
      key.privateKey.export({ type: "pkcs8", format }),
      key.privateKey.export({ type: "sec1", format }),
      key.privateKey.export({ type: "pkcs8", format, cipher: "aes-128-cbc", passphrase: "x" }),
      rsa.privateKey.export({ type: "pkcs1", format }),
    ]),
    ...[key, rsa].flatMap(({ privateKey }) => {
      const jwk = privateKey.export({ format: "jwk" });
      return [jwk, cbor([coseKey(jwk)])];
    }),
  ];
  for (const [keys, code, message] of [
    [undefined, "invalidArgument", /^keys is missing/],
    [[], "invalidArgument", /no key/],
    ...secrets.map((secret) => [[key.pem, secret], "invalidArgument", /^keys\[1\]: this is a private key/]),
    [receipt(key), "invalidArgument", /this is a receipt/],
    [sign1(Buffer.of(), map(), Buffer.from("hi"), Buffer.of()), "invalidArgument", /this is a statement/],
    [foreignJwk, "unsupported", /P-256, P-384/],
    [ledgerKey(1024).pem, "unsupported", /under 2048/],
    [{ ...rsa.jwk, e: "AQ" }, "malformed", /exponent/],
    [{ ...rsa.jwk, n: "_".repeat(1400) }, "tooLarge", /over 8192/],
    [Buffer.of(0x81, 0xa5), "malformed", /neither DER nor a COSE_KeySet/],
    [[key.pem, { ...key.jwk, y: key.jwk.x }], "malformed", /^keys\[1\]: .*not a point/],
    [{ ...key.jwk, x: 5 }, "malformed", /x is missing/],
    [key.pem.slice(0, 100), "malformed", /cut short/],
    ["jwks.json", "malformed", /content, not its name/],
    ["", "malformed", /empty/],
    ['{"keys": [],}', "malformed", /stray comma/],
    [{ hello: 1 }, "malformed", /not a JWKS/],
    [circular, "tooLarge", /nest/],
    [`${"[".repeat(100_000)}${"]".repeat(100_000)}`, "tooLarge", /nest/],
  ]) {
    await fails(verify(keys), code, message);
  }
});

test("no damage to a binary key makes it another that verifies, or is a bug of ours", async () => {
  const sound = receipt(key);
  for (const keys of [key.der, cbor([coseKey(key.jwk)])].flatMap((file) => [...damaged(file)])) {
    await assert.rejects(verify(keys, sound), (error) => error.code !== "internal");
  }
});
