// did:x509: the method's vectors, real chains and production statements, and OpenSSL's view of our own paths.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { X509Certificate } from "node:crypto";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { inspect, verifyReceipt } from "veilkit/receipts";
import { chain } from "../support/certificates.js";
import { fails } from "../support/helpers.js";
import { PATHS, SIGNATURES } from "../support/paths.js";
import { LEAF, ledgerKey, map, receipt, registered } from "../support/receipts.js";
import { inEachRuntime } from "../support/runtimes.js";
import { needsVectors, vectorFile, vectorJson, vectorNames, vectorPath } from "../support/vectors.js";

const [key, stranger] = [ledgerKey(), ledgerKey("P-256")];

/** We lack the leaves' private keys. The statement's signature is checked last, so this means all else held. */
const RESOLVED = /^the statement's signature does not hold under the first certificate/;

/** What we must say for each of the method's errors. */
const REASONS = [
  [/signature failure/, /signature does not hold under the key of the next/],
  [/at least two/, /fewer than two/],
  [/critical extension/, /extension [\d.]+: it is critical/],
  [/duplicate attributes/, /repeats an attribute/],
  [/invalid CA/, /not a CA|keyCertSign/],
  [/key usage/, /lacks digitalSignature/],
  [/path length/, /longer than it allows/],
  [/subtree/, /name constraints/],
  [/verified chain/, /issuer is not the subject|under the key of the next/],
  [/SAN type/, /alternative name of the type/],
  [/paths|queries/, /must be percent-encoded/],
  [/at least one predicate/, /no predicate/],
  [/prefix/, /begins with did:x509:/],
  [/requires/, /not well formed/],
  [/duplicate fields/, /is repeated/],
  [/unknown/, /is not known/],
  [/algorithm/, /hash "sha1"/],
  [/CA fingerprint/, /fingerprint/],
  [/does not match|does not contain/, /predicate .* does not hold/],
];

/** Runs in the runtime. Gives the author, or why there is none. */
async function judge(cases, hasWebCrypto) {
  if (!hasWebCrypto) Object.defineProperty(crypto, "subtle", { value: undefined, configurable: true });
  const outcomes = [];
  for (const [statement, options] of cases) {
    outcomes.push(
      await kit.verifyStatement(statement, options).then(
        ({ authorId }) => authorId,
        ({ message }) => message,
      ),
    );
  }
  delete crypto.subtle;
  return outcomes;
}

function withChain(did, certificates) {
  const statement = registered(key, stranger, {
    headers: [
      [15, map([1, did])],
      [33, certificates],
    ],
  });
  return [statement.toString("base64"), { keys: key.pem, authors: [did] }];
}

function expectationOf({ error, document }) {
  if (error) return REASONS.find(([theirs]) => theirs.test(error))[1];
  // A key for agreement alone resolves, but may not sign.
  return document.assertionMethod ? RESOLVED : /lacks digitalSignature/;
}

/** Every outside statement with a did:x509 issuer. Those of production come with their ledger's keys. */
async function realStatements() {
  const inCases = vectorNames("receipts").filter((name) =>
    existsSync(vectorPath(`receipts/${name}/statement.cose`)),
  );
  const paths = [
    ...inCases.map((name) => `receipts/${name}/statement.cose`),
    ...vectorNames("authors/statements").map((name) => `authors/statements/${name}`),
  ];
  const found = [];
  for (const path of paths) {
    const { issuer } = await inspect(vectorFile(path));
    if (!issuer?.startsWith("did:x509:")) continue;
    const { files, expected } = path.startsWith("receipts")
      ? vectorJson(path.replace("statement.cose", "case.json"))
      : {};
    const isProduction = path.includes("ccf-mst") && expected.valid;
    const keys = isProduction && vectorFile(path.replace("statement.cose", files.keys)).toString();
    found.push({ statement: vectorFile(path), issuer, keys });
  }
  return found;
}

/** Without `keys`, the statement gets a receipt of ours. */
async function byAuthor(statement, author, keys) {
  const leaf = [LEAF[0], LEAF[1], Buffer.from((await inspect(statement)).claimDigest, "hex")];
  const ledger = keys ? { keys } : { keys: key.pem, receipts: [receipt(key, { leaf }).toString("hex")] };
  return [statement.toString("base64"), { ...ledger, authors: [author] }];
}

inEachRuntime("outside authors", (run) => {
  // Without it first, as keys that it has imported are remembered.
  for (const hasWebCrypto of [false, true]) {
    const manner = hasWebCrypto ? "with WebCrypto" : "without WebCrypto";

    test(`the method's 58 vectors, ${manner}`, needsVectors, async () => {
      const vectors = vectorJson("authors/did-x509/test-vectors.json");
      const cases = vectors.map(({ input }) =>
        withChain(
          input.did,
          input.chain.map((text) => Buffer.from(text, "base64url")),
        ),
      );
      const outcomes = await run(judge, cases, hasWebCrypto);
      assert.equal(outcomes.length, 58);
      for (const [index, { id, output }] of vectors.entries()) {
        assert.match(outcomes[index], expectationOf(output), `${id}: ${outcomes[index]}`);
      }
    });

    test(`didx509cpp's chains, ${manner}`, needsVectors, async () => {
      const listed = vectorJson("authors/index.json").filter(({ file }) => file.startsWith("chains/"));
      assert.ok(listed.length >= 9);
      for (const { file, expected } of listed) {
        const blocks = vectorFile(`authors/${file}`)
          .toString()
          .match(/-----BEGIN[^-]+-----[^-]+-----END[^-]+-----/g);
        const certificates = blocks.map((pem) => new X509Certificate(pem).raw);
        const outcomes = await run(
          judge,
          expected.cases.map(({ did }) => withChain(did, certificates)),
          hasWebCrypto,
        );
        for (const [index, { did, resolves }] of expected.cases.entries()) {
          assert.equal(RESOLVED.test(outcomes[index]), resolves, `${did}: ${outcomes[index]}`);
        }
      }
    });

    test(`real statements hold under their own identifier alone, ${manner}`, needsVectors, async () => {
      const statements = await realStatements();
      assert.ok(statements.length >= 12 && statements.filter(({ keys }) => keys).length >= 3);
      for (const { statement, issuer, keys } of statements) {
        const other = issuer.replace(/.$/, (last) => (last === "1" ? "2" : "1"));
        // One real leaf has both of those usages, so a forged claim takes one that none has.
        const absent = issuer.replace(/.$/, "7");
        const renamed = Buffer.from(statement.toString("latin1").replace(issuer, absent), "latin1");
        const cases = [
          byAuthor(statement, issuer, keys),
          byAuthor(statement, other, keys),
          byAuthor(renamed, absent),
        ];
        const [own, others, forged] = await run(judge, await Promise.all(cases), hasWebCrypto);
        assert.match(forged, /predicate .* does not hold/);
        assert.equal(own, issuer);
        assert.match(others, /not among the given authors/);
      }
    });
  }
});

test("a real receipt without a name holds under keys by issuer", needsVectors, async () => {
  const [file, keys] = ["receipt.cose", "jwks.json"].map((name) =>
    vectorFile(`receipts/ccf-azure-sdk-receipt/${name}`),
  );
  assert.equal((await verifyReceipt(file, { keys: { mine: keys }, claimDigest: "any" })).issuer, "mine");
});

test("a real DataTrails receipt is unsupported under its own name", needsVectors, async () => {
  const { receipts } = await inspect(vectorFile("receipts/ccf-mst-plus-foreign-receipt/statement.cose"));
  await fails(Promise.reject(receipts[1].error), "unsupported", /DataTrails/);
});

const needsOpenSsl = { skip: spawnSync("openssl", ["version"]).status !== 0 && "OpenSSL is missing" };

test("OpenSSL judges each of our own paths as we do", needsOpenSsl, (t) => {
  const cwd = mkdtempSync(join(tmpdir(), "veilkit-paths-"));
  t.after(() => rmSync(cwd, { recursive: true }));
  const flags =
    "verify -no_check_time -partial_chain -policy_check -policy anyPolicy -trusted anchor -untrusted all leaf";
  const differing = [...SIGNATURES, ...PATHS].flatMap(([title, parts, failure]) => {
    const all = chain(...parts).certificates.map((der) => new X509Certificate(der).toString());
    for (const [name, pem] of Object.entries({ leaf: all[0], all: all.join(""), anchor: all.at(-1) })) {
      writeFileSync(join(cwd, name), pem);
    }
    const { status, stderr } = spawnSync("openssl", flags.split(" "), { cwd, encoding: "utf8" });
    return (status === 0) === !failure ? [] : `${title}: ${stderr}`;
  });
  assert.deepEqual(differing, []);
});
