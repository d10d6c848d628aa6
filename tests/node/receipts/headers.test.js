// What a statement's headers say, and the rules that they must keep.
import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { test } from "node:test";
import { inspect, verifyStatement } from "veilkit/receipts";
import { chain } from "../../support/certificates.js";
import { fails } from "../../support/helpers.js";
import { cbor, ledgerKey, map, raw, registered, sha256 } from "../../support/receipts.js";

const key = ledgerKey();
const { certificates, signer } = chain({}, {});
const artifact = Buffer.from("hello");
const verify = (parts, options) =>
  verifyStatement(registered(key, signer, parts), { keys: key.pem, ...options });
const about = [15, map([2, "thing"])];
const envelope = (...more) => ({ payload: sha256(artifact), headers: [[258, -16], ...more] });

for (const [name, parts, code, message] of [
  [
    "an unknown critical header",
    {
      headers: [
        [2, ["new"]],
        ["new", 0],
      ],
    },
    "unsupported",
    /header "new"/,
  ],
  ["a critical header that is absent", { headers: [[2, [258]]] }, "malformed", /258 .* not among/],
  [
    "a critical header that is unprotected",
    { headers: [[2, [4]]], unprotected: [[4, artifact]] },
    "malformed",
    /4 .* not among/,
  ],
  ["an empty crit", { headers: [[2, []]] }, "malformed", /is empty/],
  ["an unprotected crit", { unprotected: [[2, [1]]] }, "malformed", /not protected/],
  [
    "a critical chain of junk",
    {
      headers: [
        [2, [33]],
        [33, artifact],
      ],
    },
    "malformed",
    /chain is empty or damaged/,
  ],
  [
    "a critical thumbprint of junk",
    {
      headers: [
        [2, [34]],
        [34, 0],
      ],
    },
    "malformed",
    /thumbprint/,
  ],
  ["a hash envelope with a content type", envelope([3, "text/plain"]), "malformed", /label 3/],
  [
    "a hash envelope with an unprotected content type",
    { ...envelope(), unprotected: [[3, 0]] },
    "malformed",
    /label 3/,
  ],
  ...[259, 260].map((label) => [
    `an unprotected ${label}`,
    { ...envelope(), unprotected: [[label, "x"]] },
    "malformed",
    /not protected/,
  ]),
  ["an unprotected 258", { unprotected: [[258, -16]] }, "malformed", /not protected/],
  ["a location that is no text", envelope([260, 5]), "malformed", /location is not text/],
  ["a digest of the wrong length", { headers: [[258, -16]] }, "malformed", /has 5 bytes/],
]) {
  test(`refuses ${name} wherever it is acted on, and still proves its registration`, async () => {
    const whole = { ...parts, headers: [about, ...(parts.headers ?? [])] };
    for (const options of [{ artifact }, { authorKeys: signer.pem }, { requiredSubject: "thing" }]) {
      await fails(verify(whole, options), code, message);
    }
    assert.equal((await verify(whole)).author, "unchecked");
  });
}

test("a critical chain must begin with the key that signed", async () => {
  const under = (own) =>
    verify(
      {
        headers: [
          [2, [33]],
          [33, own],
        ],
      },
      { authorKeys: signer.pem },
    );
  for (const own of [certificates, certificates[0]]) assert.equal((await under(own)).authorId, signer.id);
  await fails(under(certificates.toReversed()), "verificationFailed", /first certificate/);
});

test("claims are given as they stand, and no date is enforced", async () => {
  const times = [
    [4, raw("c11864")],
    [5, raw("fa4f000000")],
    [6, raw("c1fb41d954fc40200000")],
  ];
  const headers = [
    [3, "text/plain"],
    [15, map([1, "me"], [2, "thing"], ...times)],
  ];
  const { claims, payloadIsDigest, ...rest } = await verify({ headers });
  assert.deepEqual(claims, {
    issuer: "me",
    subject: "thing",
    contentType: "text/plain",
    issuedAt: new Date(1_700_000_000_500),
    notBefore: new Date(2 ** 31 * 1000),
    expiresAt: new Date(100_000),
  });
  assert.deepEqual([payloadIsDigest, "authorId" in rest], [false, false]);
  for (const time of ["fb7ff8000000000000", "fb7fefffffffffffff", "6178"]) {
    assert.deepEqual((await verify({ headers: [[15, map([6, raw(time)])]] })).claims, {});
  }
  assert.deepEqual((await verify({ headers: [["iss", "early"]] })).claims, { issuer: "early" });
});

test("a required subject is compared whole, and only with the protected one", async () => {
  assert.equal((await verify({ headers: [about] }, { requiredSubject: "thing" })).claims.subject, "thing");
  for (const requiredSubject of ["", "thin", "Thing", "thing "]) {
    await fails(verify({ headers: [about] }, { requiredSubject }), "policy", /subject is "thing"/);
  }
  await fails(verify({ unprotected: [about] }, { requiredSubject: "thing" }), "policy", /no subject/);
  await fails(
    verify({}, { requiredSubject: ["thing"] }),
    "invalidArgument",
    /requiredSubject must be a string/,
  );
});

test("maps and lists may be of indefinite length", async () => {
  const header = Buffer.from("bf0126029f0fff0fbf026174ffff", "hex");
  assert.equal((await verify({ header }, { authorKeys: signer.pem })).claims.subject, "t");
  for (const hex of ["bf012601ff", "bf0126", "bf01260126ff"]) {
    await fails(verify({ header: Buffer.from(hex, "hex") }), "malformed", /protected header/);
  }
});

test("CoseSignTool's indirect payloads give the artifact's digest", async () => {
  const sha384 = createHash("sha384").update(artifact).digest();
  const typed = (suffix, payload) => ({ headers: [[3, `application/spdx+json${suffix}`]], payload });
  for (const parts of [
    typed("+cose-hash-v", cbor([-43, sha384])),
    typed("; charset=utf-8+COSE-Hash-V", cbor([-43, sha384, "https://x.example", artifact])),
    typed("+hash-sha384", sha384),
  ]) {
    assert.equal((await verify(parts, { artifact })).payloadIsDigest, true);
    assert.equal((await inspect(registered(key, signer, parts))).payloadHash, "SHA-384");
    for (const other of [parts.payload, sha384])
      await fails(verify(parts, { artifact: other }), "claimMismatch");
  }
  assert.equal((await verify(typed(";hash-of=me", artifact), { artifact })).payloadIsDigest, false);
  await fails(verify(typed("+cose-hash-v", cbor([-14, sha384])), { artifact }), "unsupported", /hash -14/);
  await fails(verify(typed("+hash-md5", sha384), { artifact }), "unsupported", /"md5"/);
  for (const payload of [artifact, cbor([-43]), cbor([-16, sha384])]) {
    await fails(verify(typed("+cose-hash-v", payload), { artifact }), "malformed");
  }
});
