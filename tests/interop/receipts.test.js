// Every outside receipt case, with WebCrypto and without it.
import assert from "node:assert/strict";
import { test } from "node:test";
import { inEachRuntime } from "../support/runtimes.js";
import { needsVectors, vectorFile, vectorJson, vectorNames } from "../support/vectors.js";

const CODES = {
  "claim-digest-mismatch": "claimMismatch",
  "first-sibling-left": "malformed",
  malformed: "malformed",
  "not-endorsed": "unknownKey",
  "unsupported-vds": "unsupported",
};

const NAMES = vectorNames("receipts").filter((name) => !name.endsWith(".md"));

/** Runs in the runtime. */
async function judge(files, inputs, hasWebCrypto) {
  if (!hasWebCrypto) Object.defineProperty(crypto, "subtle", { value: undefined, configurable: true });
  const { receipt, statement, keys, claims, author } = Object.fromEntries(
    Object.entries(files).map(([name, hex]) => [name, kit.unhex(hex)]),
  );
  const { claim_digest = "any", older_root, entry } = inputs;
  const subject = (statement && { statement }) ??
    (claims && { claims }) ??
    (entry && { entry: kit.unhex(entry) }) ??
    (older_root && { olderRoot: older_root }) ?? { claimDigest: claim_digest };
  try {
    const { receipts, skipped } = receipt
      ? { receipts: [await kit.verifyReceipt(receipt, { keys, ...subject })], skipped: [] }
      : await kit.verifyStatement(statement, { keys });
    const inspected = await kit.inspect(receipt ?? statement, subject);
    const options = { keys, authorKeys: author, receipts: receipt && [receipt] };
    return {
      receipts,
      skipped: skipped.map(({ error }) => error.code),
      proof: (inspected.receipts?.[0] ?? inspected).proofs[0],
      author: author && (await kit.failure(kit.verifyStatement(statement, options))).code,
    };
  } catch ({ code }) {
    return { code };
  } finally {
    delete crypto.subtle;
  }
}

/** The first certificate of the statement's chain (label 33), which these tests choose to trust. */
function firstCertificate(statement) {
  const at = statement.indexOf("3082", statement.indexOf("1821", "hex"), "hex");
  return statement.subarray(at, at + statement.readUInt16BE(at - 2));
}

function read(name) {
  const { files, inputs = {}, expected } = vectorJson(`receipts/${name}/case.json`);
  const bytes = Object.fromEntries(
    Object.entries(files).map(([role, file]) => [role, vectorFile(`receipts/${name}/${file}`)]),
  );
  if (bytes.statement && name !== "rfc9162-single-leaf")
    bytes.author = bytes.statement_key ?? firstCertificate(bytes.statement);
  return {
    files: Object.fromEntries(Object.entries(bytes).map(([role, file]) => [role, file.toString("hex")])),
    inputs,
    expected,
  };
}

test("there are 30 outside receipt cases or more", needsVectors, () => assert.ok(NAMES.length >= 30));

inEachRuntime("outside receipts", (run) => {
  // Without it first, as keys that it has imported are remembered.
  for (const hasWebCrypto of [false, true]) {
    for (const name of NAMES) {
      test(`${name}, ${hasWebCrypto ? "with" : "without"} WebCrypto`, async () => {
        const { files, inputs, expected } = read(name);
        const [first, ...others] = expected.receipts;
        const outcome = await run(judge, files, inputs, hasWebCrypto);
        if (name === "countersignature-2024") return assert.deepEqual(outcome, { code: "unsupported" });
        if (!first.valid) return assert.deepEqual(outcome, { code: CODES[first.reason] });

        assert.equal(outcome.code, undefined);
        const {
          receipts: [verified],
          proof,
        } = outcome;
        const seen = {
          vds: { ccf: 2, rfc9162: 1 }[verified.format],
          root: verified.root,
          claim_digest: verified.claimDigest,
          entry: inputs.entry ?? verified.claimDigest,
          kid: verified.keyId,
          issuer: verified.issuer,
          txid: verified.transactionId,
          iat: Date.parse(verified.signedAt) / 1000,
          path: proof.steps.map(({ side }) => side[0].toUpperCase()).join(""),
          leaf_index: proof.leafIndex,
          old_size: proof.olderSize,
          new_size: proof.treeSize,
          tree_size: proof.treeSize,
        };
        for (const fact of Object.keys(seen).filter((fact) => fact in first))
          assert.equal(seen[fact], first[fact], fact);
        assert.equal(proof.root, first.root);
        assert.deepEqual(
          outcome.skipped,
          others.map(({ reason }) => CODES[reason]),
        );
        if (files.author)
          assert.equal(outcome.author, expected.statement_signature_valid ? "none" : "verificationFailed");
      });
    }
  }
});
