import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { verifyStatement } from "veilkit/receipts";
import { createSandbox } from "veilkit/sandbox";
import {
  address,
  chain,
  dns,
  extension,
  extensions,
  identifier,
  name,
  sequence,
  uri,
} from "../../support/certificates.js";
import { damaged, fails } from "../../support/helpers.js";
import { PATHS, RENEWED, SIGNATURES } from "../../support/paths.js";
import { ledgerKey, map, registered, sha256 } from "../../support/receipts.js";

const key = ledgerKey();
const sound = chain({ more: [extensions.usages("2.999", "1.3.6.1.4.1.311.76.59.1.1")] }, {}, {});
const [leaf, intermediate, root] = sound.certificates;
const ID = identifier(root);

/** Verifies a statement with this chain, under its own identifier unless `options` say otherwise. */
function verify(
  { certificates, signer },
  { issuer = identifier(certificates.at(-1)), ...parts } = {},
  options = {},
) {
  const headers = [[15, map([1, issuer])], [33, certificates], ...(parts.headers ?? [])];
  return verifyStatement(registered(key, signer, { ...parts, headers }), {
    keys: key.pem,
    authors: [issuer],
    ...options,
  });
}
const under = (predicates, own = sound) =>
  verify(own, { issuer: identifier(own.certificates.at(-1), predicates) });

describe("authors", () => {
  test("name the one that signed", async () => {
    const { author, authorId } = await verify(sound, {}, { authors: [`${ID}x`, ID] });
    assert.deepEqual([author, authorId], ["verified", ID]);
    assert.equal((await verify(sound, { issuer: `${ID}#0` }, { authors: [ID] })).authorId, ID);
    assert.equal((await verify(sound, { issuer: identifier(intermediate) })).author, "verified");
  });

  test("are compared whole with the statement's issuer", async () => {
    for (const other of [ID.slice(0, -1), `${ID}::eku:2.999`, identifier(intermediate)]) {
      await fails(verify(sound, {}, { authors: [other] }), "unknownKey", /not among the given authors/);
    }
    const nameless = registered(key, sound.signer, { headers: [[33, sound.certificates]] });
    await fails(verifyStatement(nameless, { keys: key.pem, authors: [ID] }), "unknownKey", /names no author/);
  });

  test("must be a list of identifiers", async () => {
    for (const authors of [[], ID, [5], ["did:web:example.com"], null]) {
      await fails(verify(sound, {}, { authors }), "invalidArgument", /^authors/);
    }
  });

  test("and authorKeys must both hold", async () => {
    assert.equal((await verify(sound, {}, { authorKeys: sound.signer.pem })).authorId, ID);
    await fails(verify(sound, {}, { authorKeys: key.pem }), "verificationFailed");
    await fails(verify(sound, {}, { authorKeys: sound.signer.pem, authors: [`${ID}x`] }), "unknownKey");
  });

  test("tie an artifact to a detached payload", async () => {
    const detached = (text) => verify(sound, { isDetached: true }, { artifact: text && Buffer.from(text) });
    assert.equal((await detached("hello")).authorId, ID);
    await fails(detached("other"), "verificationFailed", /statement's signature/);
    await fails(detached(), "invalidArgument", /detached/);
  });

  test("are what the sandbox signs under", async () => {
    const sandbox = await createSandbox();
    const { statement, keys, authorId } = await sandbox.register("hello");
    const options = { keys, authors: [authorId], requiredSubject: "entry-1" };
    assert.equal((await verifyStatement(statement, options)).authorId, authorId);
    const own = sandbox.createLedger({ certified: true, curve: "P-256" });
    const second = await verifyStatement(own.register("hello"), { keys: own.keys, authors: [own.authorId] });
    assert.deepEqual([second.author, sandbox.createLedger().authorId], ["verified", undefined]);
  });
});

describe("a forger cannot", () => {
  const forged = chain({}, {}, {});
  for (const [title, changes, parts, code, message] of [
    ["sign with our chain", { signer: forged.signer }, {}, "verificationFailed", /statement's signature/],
    ["use a chain of the same names", forged, {}, "verificationFailed", /fingerprint/],
    [
      "append our root",
      { ...forged, certificates: [...forged.certificates, root] },
      {},
      "verificationFailed",
      /certificate 3/,
    ],
    ["pin the leaf", {}, { issuer: identifier(leaf) }, "verificationFailed", /fingerprint/],
    ["pass the root for a leaf", { certificates: [root, root] }, {}, "verificationFailed", /twice/],
    ["give one certificate", { certificates: [root] }, {}, "verificationFailed", /fewer than two/],
    [
      "give the chain backwards",
      { certificates: [root, intermediate, leaf] },
      {},
      "verificationFailed",
      /issuer/,
    ],
    ["give no chain", { certificates: [] }, {}, "malformed", /empty/],
    [
      "give the chain unprotected",
      { certificates: undefined },
      { unprotected: [[33, sound.certificates]] },
      "malformed",
      /label 33/,
    ],
    [
      "give another thumbprint",
      {},
      { headers: [[34, [-16, sha256(root)]]] },
      "verificationFailed",
      /thumbprint/,
    ],
    ["give eleven certificates", chain(...Array(11).fill({})), {}, "tooLarge", /over 10/],
    [
      "give a huge one",
      chain({ more: [extension("1.2.3", Buffer.alloc(16384))] }, {}),
      {},
      "tooLarge",
      /16384/,
    ],
  ]) {
    test(title, () => fails(verify({ ...sound, ...changes }, { issuer: ID, ...parts }), code, message));
  }

  test("change or cut any byte of a certificate", async () => {
    for (const changed of damaged(leaf)) {
      const certificates = [Buffer.from(changed), intermediate, root];
      await assert.rejects(verify({ ...sound, certificates }), (error) => error.code !== "internal");
    }
  });
});

async function judge(parts, failure) {
  const verifying = verify(chain(...parts));
  if (failure) await fails(verifying, "verificationFailed", failure);
  else assert.equal((await verifying).author, "verified");
}

describe("a path", () => {
  // Without it first, as keys that it has imported are remembered.
  for (const hasWebCrypto of [false, true]) {
    for (const [title, parts, failure] of SIGNATURES) {
      test(`${title}, ${hasWebCrypto ? "with" : "without"} WebCrypto`, async (t) => {
        if (!hasWebCrypto) t.mock.method(crypto.subtle, "importKey", async () => assert.fail());
        await judge(parts, failure);
      });
    }
  }
  for (const [title, parts, failure] of [...PATHS, RENEWED]) test(title, () => judge(parts, failure));

  const excluding = (base) => ({ more: [extensions.constraints({ excluded: [base] })] });
  const named = (...names) => ({ more: [extensions.names(...names)] });
  const unknown = extension("1.2.3.4", sequence(), true);
  for (const [title, parts, code, message] of [
    [
      "an unknown critical extension",
      [{ more: [unknown] }, {}],
      "unsupported",
      /certificate 1 .* 1\.2\.3\.4: it is critical/,
    ],
    ["the same in the anchor", [{}, { more: [unknown] }], "unsupported", /certificate 2 .* 1\.2\.3\.4/],
    [
      "an extension twice",
      [{}, { more: [extensions.authority(0)] }],
      "malformed",
      /2\.5\.29\.19: it is there twice/,
    ],
    [
      "a damaged extension",
      [{ more: [extension("2.5.29.15", sequence())] }, {}],
      "malformed",
      /2\.5\.29\.15/,
    ],
    ["SHA-1", [{ bits: 1 }, { key: ledgerKey(2048) }], "unsupported", /1\.2\.840\.113549\.1\.1\.5/],
    ["a short RSA key", [{}, { key: ledgerKey(1024) }], "unsupported", /under 2048/],
    ["an address as a name", [named(address(Buffer.alloc(4))), {}], "unsupported", /iPAddress/],
    ["257 names", [named(...Array(257).fill(dns("a"))), {}], "tooLarge", /256/],
    [
      "a leaf that may not sign",
      [{ more: [extensions.keyUsage(4)] }, {}],
      "verificationFailed",
      /digitalSignature/,
    ],
    [
      "an excluded name with a final period",
      [named(dns("a.test.")), excluding(dns("a.test"))],
      "verificationFailed",
      /"a.test."/,
    ],
    [
      "an excluded host behind a user",
      [named(uri("https://b.test@a.test/")), excluding(uri("a.test"))],
      "verificationFailed",
      /do not allow/,
    ],
    ...["urn:a.test", "https://%61.test/", "https://10.0.0.1/"].map((text) => [
      `constraints on ${text}`,
      [named(uri(text)), excluding(uri("a.test"))],
      "unsupported",
      /cannot be applied/,
    ]),
  ]) {
    test(`fails closed on ${title}`, () => fails(verify(chain(...parts)), code, message));
  }
});

describe("predicates", () => {
  test("must all hold, each for a whole value", async () => {
    assert.equal(
      (await under("eku:2.999::subject:CN:Le%61f::eku:1.3.6.1.4.1.311.76.59.1.1")).author,
      "verified",
    );
    for (const other of [
      "eku:2.99",
      "eku:1.3.6.1.4.1.311.76.59.1",
      "subject:CN:leaf",
      "subject:CN:Leaf:O:Leaf",
      "san:dns:Leaf",
    ]) {
      await fails(under(`eku:2.999::${other}`), "verificationFailed", new RegExp(`"${other}" does not hold`));
    }
  });

  test("are split before they are decoded", async () => {
    const own = chain({ subject: name(["CN", "a:O:b"], ["O", "é+"]) }, {});
    assert.equal((await under("subject:O:%C3%a9%2B:2.5.4.3:a%3AO%3Ab", own)).author, "verified");
    await fails(under("subject:CN:a:O:b", own), "verificationFailed");
  });

  test("that are not understood are named", async () => {
    for (const predicates of [
      "",
      "eku:",
      "eku:1..2",
      "subject:CN:",
      "subject:CN:%6",
      "subject:CN:%FF",
      "subject:CN:a b",
      "subject:CN:a~",
      "subject:CN:a:2.5.4.3:a",
      "eku:2.999::",
    ]) {
      await fails(under(predicates), "invalidArgument", /^the author "did:x509/);
    }
    await fails(under("eku:2.999::colour:red"), "unsupported", /"colour:red"/);
    await fails(verify(sound, { issuer: ID.replace(":0:", ":1:") }), "unsupported", /version "1"/);
  });
});
