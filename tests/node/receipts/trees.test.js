// Properties over the sandbox's ledger, whose trees follow the recursive definitions.
import assert from "node:assert/strict";
import { test } from "node:test";
import { verifyReceipt, verifyStatement } from "veilkit/receipts";
import { createSandbox } from "veilkit/sandbox";
import { fails, seeded } from "../../support/helpers.js";
import { CLAIM, sha256 } from "../../support/receipts.js";

const sandbox = await createSandbox();
const claimOf = (entry) => sha256(`${entry}`);
const isOurs = (error) => error.name === "VeilkitError" && error.code !== "internal";
const upTo = (last) => Array.from({ length: last }, (_, index) => index + 1);

test("in CCF trees of 1 to 300 leaves every leaf verifies, and no single changed byte does", async () => {
  const [ledger, random] = [sandbox.createLedger({ curve: "P-256" }), seeded("trees")];
  const keys = JSON.stringify(ledger.keys);
  for (const size of upTo(300)) {
    ledger.append({ claimDigest: claimOf(size) });
    const { root } = ledger;
    // In every tenth tree, each byte of one receipt is changed. In every tree, one byte of each.
    const thorough = size % 10 === 1 && random(1, size);
    for (const entry of upTo(size)) {
      const [sound, options] = [ledger.receipt({ entries: [entry] }), { keys, claimDigest: claimOf(entry) }];
      const places = entry === thorough ? [...sound.keys()] : [random(0, sound.length - 1)];
      const changed = places.map((place) => sound.with(place, sound[place] ^ random(1, 255)));
      const [verified] = await Promise.all([
        verifyReceipt(sound, options),
        ...changed.map((bytes) =>
          assert.rejects(verifyReceipt(bytes, options), isOurs, `${entry} of ${size}`),
        ),
      ]);
      assert.deepEqual([verified.root, verified.transactionId], [root, `2.${entry}`]);
    }
  }
});

for (const tree of ["ccf", "rfc9162"]) {
  test(`${tree}: trees of up to 40 leaves hold each entry and grew from each older root, and no other`, async () => {
    const ledger = sandbox.createLedger({ tree, curve: "P-256" });
    const [{ keys }, roots] = [ledger, []];
    for (const size of upTo(40)) {
      ledger.append({ claimDigest: claimOf(size) });
      roots[size] = ledger.root;
      for (const at of upTo(size)) {
        const inclusion = ledger.receipt({ entries: [at] });
        assert.equal((await verifyReceipt(inclusion, { keys, claimDigest: claimOf(at) })).root, roots[size]);
        await assert.rejects(verifyReceipt(inclusion, { keys, claimDigest: claimOf(at + 1) }), isOurs);
        if (at === size) continue;
        const growth = ledger.receipt({ olderSizes: [at] });
        assert.equal((await verifyReceipt(growth, { keys, olderRoot: roots[at] })).root, roots[size]);
        await assert.rejects(verifyReceipt(growth, { keys, olderRoot: roots[at + 1] }), isOurs);
      }
    }
  });
}

test("several proofs must carry one claim, and one of them the older root", async () => {
  const ledger = sandbox.createLedger();
  const roots = [CLAIM, CLAIM, sha256("other"), CLAIM].map(
    (claimDigest) => ledger.append({ claimDigest }) && ledger.root,
  );
  const judge = (proofs, subject = { claimDigest: CLAIM }) =>
    verifyReceipt(ledger.receipt(proofs), { keys: ledger.keys, ...subject });
  assert.equal((await judge({ entries: [2, 1, 4], olderSizes: [3] })).transactionId, "2.2");
  await fails(judge({ entries: [1, 3] }), "verificationFailed", /disagree/);
  assert.equal((await judge({ entries: [1], olderSizes: [1, 3] }, { olderRoot: roots[2] })).root, roots[3]);
  await fails(judge({ olderSizes: [1, 3] }, { olderRoot: roots[1] }), "claimMismatch");
});

test("items of the wrong size are refused, though the ledger signed them", async () => {
  const ledger = sandbox.createLedger();
  const sized = (name) => [0, 31, 33, 64].map((size) => ({ [name]: Buffer.alloc(size) }));
  for (const entry of [
    ...sized("claimDigest"),
    ...sized("transactionHash"),
    { evidence: "" },
    { evidence: "é".repeat(513) },
  ]) {
    const number = ledger.append({ claimDigest: CLAIM, ...entry });
    for (const receipt of [ledger.receipt({ entries: [number] }), ledger.jsonReceipt(number)]) {
      await fails(
        verifyReceipt(receipt, { keys: ledger.keys, claimDigest: "any" }),
        "malformed",
        /32 bytes|1 to 1024/,
      );
    }
  }
});

test("statements stay verifiable across a recovery, with the set of keys", async () => {
  const ledger = sandbox.createLedger();
  const statement = ledger.register("before");
  ledger.recover();
  const { keys, authorKeys, certificate } = ledger;
  assert.equal((await verifyStatement(statement, { keys, authorKeys })).author, "verified");
  await fails(verifyStatement(statement, { keys: certificate }), "unknownKey");
});

test("over HTTP, every entry verifies under the latest root, for its statement alone", async () => {
  const entries = [];
  for (const number of upTo(7)) entries.push(await sandbox.register(`entry ${number}`));
  for (const [index, { statement, keys }] of entries.entries()) {
    const response = await sandbox.fetch(`https://sandbox.invalid/ledger/entries/${index + 1}/receipt`);
    const latest = await response.arrayBuffer();
    assert.equal((await verifyReceipt(latest, { statement, keys })).transactionId, `2.${index + 1}`);
    await fails(verifyReceipt(latest, { statement: entries.at(index - 1).statement, keys }), "claimMismatch");
  }
});
