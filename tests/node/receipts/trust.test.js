// Which key may vouch for what.
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { inspect as asNodePrints } from "node:util";
import { ED25519_TORSION_SUBGROUP } from "@noble/curves/ed25519";
import { verifyReceipt, verifyStatement } from "veilkit/receipts";
import { createSandbox } from "veilkit/sandbox";
import { fails } from "../../support/helpers.js";
import {
  CLAIM,
  cbor,
  coseKey,
  ledgerKey,
  map,
  receipt,
  registered,
  savedAs,
  sha256,
  statementBy,
} from "../../support/receipts.js";

const [a, b, author] = [ledgerKey(), ledgerKey(), ledgerKey("P-256")];
const verify = (keys, sound = receipt(a)) => verifyReceipt(sound, { keys, claimDigest: CLAIM });
const from = (issuer, key) => receipt(key, { issuer });
const statement = statementBy(author);
const ledger = (await createSandbox()).createLedger();
const json = ledger.jsonReceipt(ledger.append({ claimDigest: CLAIM }));

describe("JSON is never searched for PEM", () => {
  for (const [name, wrap] of Object.entries({
    "a comment": (text) => `// ours }\n${text}`,
    "a comment after it": (text) => `${text}\n# ours`,
    "HTTP headers": (text) => `HTTP/1.1 200 OK\r\ncontent-type: application/json\r\n\r\n${text}`,
    "a Markdown fence": (text) => `\`\`\`json\n${text}\n\`\`\``,
    "a heading": (text) => `[keys]\n${text}`,
    "a web page": (text) => `<pre>${text}</pre>`,
    "a web page with entities": (text) => `<pre>${text.replaceAll('"', "&quot;")}</pre>`,
    "an assignment": (text) => `export const keys = ${text};`,
    "a second encoding": (text) => JSON.stringify(text),
    "Node's printing": (text) => `keys: ${asNodePrints(JSON.parse(text))}`,
    "line ends in its strings": (text) => `ours\n${text.replaceAll("\\n", "\n")}`,
    "no braces": (text) => text.slice(1, -1),
    "PEM before it": (text) => b.pem + text,
  })) {
    test(`with ${name}`, async () => {
      for (const indent of [0, 2]) {
        const list = wrap(JSON.stringify({ "a.example": a.pem, "b.example": b.pem }, null, indent));
        for (const keys of savedAs(list))
          await fails(verify(keys, from("a.example", b)), "malformed", /JSON/);
        await fails(verify({ "a.example": list }, from("a.example", b)), "malformed", /JSON/);
        await fails(verify(wrap(JSON.stringify(json, null, indent)), json), "malformed", /JSON/);
      }
    });
  }

  test("nor is YAML that has several names", async () => {
    const member = (name, { pem }) => `${name}: |\n${pem.replace(/^/gm, "  ")}\n`;
    await fails(verify(member("a.example", a) + member("b.example", b)), "malformed", /YAML/);
    assert.equal((await verify(member("key", a))).keyId, a.id);
  });

  test("but PEM may have prose around it", async () => {
    for (const keys of [`Key for "prod":\n${b.pem}Key {2}:\n${a.pem}`, `KEY=${JSON.stringify(a.pem)}`]) {
      assert.equal((await verify(keys)).keyId, a.id);
    }
  });
});

describe("an issuer with keys of its own", () => {
  test("may have any name", async () => {
    for (const name of ["keys", "parameters", "kty", "service_certificate", "proof", "id", "receipt"]) {
      for (const own of [b.pem, [b.pem], [b.jwk], { keys: [b.jwk] }, b.der, b.der.toString("base64")]) {
        const keys = { "a.example": a.pem, [name]: own };
        assert.equal((await verify(keys, from(name, b))).keyId, b.id, name);
        assert.equal((await verify(keys, from("a.example", a))).keyId, a.id, name);
        await fails(verify(keys, from("a.example", b)), "unknownKey", /another issuer/);
      }
    }
    await fails(verify({ keys: { keys: [b.jwk] } }, from("a.example", b)), "unknownKey", /another issuer/);
  });

  test("takes no other, even if its own are none or unusable", async () => {
    const unusable = { kty: "oct", k: "AA" };
    for (const pin of [
      ...[a.pem, a.der, [], { keys: [] }, unusable].map((own) => ({ "a.example": own })),
      { "a.example": [], "c.example": a.der },
      cbor(map(["a.example", map([1, []])])),
    ]) {
      for (const keys of [
        [pin, b.pem],
        [b.pem, pin],
      ]) {
        await fails(
          verify(keys, from("a.example", b)),
          "unknownKey",
          /not among those given for that issuer/,
        );
        assert.equal((await verify(keys, from("b.example", b))).issuer, "b.example");
        const nameless = statement.with([statement.receipt(b, { issuer: undefined })]);
        await fails(verifyStatement(nameless, { keys, requiredIssuers: ["a.example"] }), "policy");
      }
    }
  });

  test("may share a key with another, or with none", async () => {
    const keys = [a.pem, { one: a.pem, two: a.jwk }];
    for (const issuer of [undefined, ""]) {
      const nameless = statement.with([statement.receipt(a, { issuer })]);
      for (const required of ["one", "two"]) {
        const { receipts } = await verifyStatement(nameless, { keys, requiredIssuers: [required] });
        assert.equal(receipts[0].issuer, required);
      }
      await fails(verifyStatement(nameless, { keys, requiredIssuers: ["three"] }), "policy");
    }
    const named = statement.with([statement.receipt(a, { issuer: "one" })]);
    await fails(verifyStatement(named, { keys, requiredIssuers: ["two"] }), "policy");
  });
});

test("a statement that holds a trust list does not vouch for itself, in any form", async () => {
  const payload = cbor(map(["ledger.example", map([1, [coseKey(a.jwk)]])]));
  const list = statementBy(a, { payload, algorithm: -35 });
  const whole = list.with([list.receipt(a)]);
  const isRefused = (promise) => fails(promise, "invalidArgument", /cannot vouch for itself/);
  for (const keys of [whole, list.bare, [b.pem, whole], { "ledger.example": whole.toString("base64") }]) {
    await isRefused(verifyStatement(whole, { keys }));
    await isRefused(verifyStatement(whole, { keys: a.pem, authorKeys: keys }));
    for (const subject of [
      { statement: whole },
      { claimDigest: sha256(list.bare) },
      { claimDigest: "any" },
    ]) {
      await isRefused(verifyReceipt(list.receipt(a), { keys, ...subject }));
    }
    assert.equal((await verifyStatement(registered(a, author), { keys })).receipts[0].keyId, a.id);
  }
  const critical = statementBy(author, {
    payload,
    headers: [
      [2, [99]],
      [99, 0],
    ],
  });
  await fails(verify(critical.bare), "unsupported", /header 99/);
});

test("a receipt that is repeated counts once, however its bytes were changed", async () => {
  const copies = [{ half: "low" }, { half: "high" }, { unprotected: [[99, 0]] }].map((changes) =>
    statement.receipt(a, changes),
  );
  const file = statement.with([copies[0], ...copies, statement.receipt(b)]);
  const { receipts, skipped } = await verifyStatement(file, { keys: [a.pem, b.pem] });
  assert.deepEqual(
    receipts.map(({ keyId }) => keyId),
    [a.id, b.id],
  );
  assert.deepEqual(
    skipped.map(({ index, error }) => `${index} ${error.code}`),
    ["1 policy", "2 policy", "3 policy"],
  );
});

test("an Ed25519 key of small order is refused, in every encoding", async () => {
  const unreduced = [0xed, 0xee].map((lowest) => Buffer.from([lowest, ...Array(30).fill(255), 127]));
  const points = [...ED25519_TORSION_SUBGROUP.map((hex) => Buffer.from(hex, "hex")), ...unreduced];
  const { der, jwk } = ledgerKey("ed25519");
  for (const point of points.flatMap((own) => [
    own,
    own.map((byte, at) => (at === 31 ? byte ^ 128 : byte)),
  ])) {
    const weak = { ...jwk, x: point.toString("base64url") };
    for (const keys of [weak, cbor(coseKey(weak)), Buffer.concat([der.subarray(0, -32), point])]) {
      await fails(verify(keys), "malformed", /small order/);
    }
  }
});

test("a key's alg, use and key_ops bind it", async () => {
  const jwk = (limits) => ({ ...a.jwk, ...limits });
  const cose = (...limits) => cbor([coseKey(a.jwk, ...limits)]);
  for (const keys of [
    jwk({ alg: "ES384", use: "sig", key_ops: ["sign", "verify"] }),
    jwk({ alg: "ESP384" }),
    cose([3, -35], [4, [1, 2]]),
    [jwk({ use: "enc" }), jwk({})],
  ]) {
    assert.equal((await verify(keys)).keyId, a.id);
  }
  for (const keys of [
    ...[{ alg: "ES256" }, { alg: "PS384" }, { alg: "ECDH-ES" }, { alg: 5 }, { use: "enc" }].map(jwk),
    ...[["sign"], [], "verify"].map((key_ops) => jwk({ key_ops })),
    ...[
      [3, -7],
      [3, -25],
      [3, []],
      [4, [7]],
      [4, 2],
    ].map((limit) => cose(limit)),
  ]) {
    await fails(verify(keys), "unknownKey", /another purpose/);
  }

  const authorKeys = { ...author.jwk, alg: "ES384" };
  await fails(verifyStatement(registered(a, author), { keys: a.pem, authorKeys }), "unknownKey", /purpose/);
  const [service] = ledger.keys.keys;
  assert.equal((await verify({ ...service, alg: "ES384" }, json)).keyId, service.kid);
  await fails(verify({ ...service, use: "enc" }, json), "unknownKey");
});

test("a key ID of 64 digits need not be the key's hash", async () => {
  const kid = sha256("a certificate").toString("hex");
  for (const keys of [[b.jwk, { ...a.jwk, kid }], a.pem]) {
    assert.equal((await verify(keys, receipt(a, { keyId: Buffer.from(kid) }))).keyId, a.id);
  }
});

test("a DID document gives the keys that may make assertions", async () => {
  const id = "did:web:ledger.example";
  const method = (name, { jwk }) => ({ id: `${id}#${name}`, type: "JsonWebKey2020", publicKeyJwk: jwk });
  const verificationMethod = [method("a", a), method("b", b), { id: "#c", publicKeyMultibase: "z6" }];
  for (const members of [
    { assertionMethod: [method("a", a)] },
    { verificationMethod, assertionMethod: ["#a"], authentication: ["#b"] },
    { verificationMethod, assertionMethod: [`${id}#a`], proof: [{ type: "any" }] },
    { verificationMethod, keyAgreement: ["#b"] },
  ]) {
    const document = { "@context": ["https://www.w3.org/ns/did/v1"], id, ...members };
    for (const keys of [document, { "ledger.example": JSON.stringify(document) }]) {
      assert.equal((await verify(keys)).keyId, a.id);
      await fails(verify(keys, receipt(b)), "unknownKey");
    }
  }
});
