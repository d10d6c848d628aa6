// An app may serve only the wasm files that its jobs needed in release 5f66929.
import assert from "node:assert/strict";
import { cpSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { createSandbox } from "veilkit/sandbox";

const sandbox = await createSandbox();
const { fetch } = sandbox;

/** An entry point, from a folder that has no other wasm than these files. */
function importWithOnly(t, name, ...parts) {
  const folder = mkdtempSync(join(tmpdir(), "veilkit-"));
  t.after(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  for (const file of [`${name}.js`, ...[name, ...parts].map((wasm) => `wasm/${wasm}.wasm`)]) {
    cpSync(new URL(`../../pkg/${file}`, import.meta.url), join(folder, file));
  }
  return import(pathToFileURL(join(folder, `${name}.js`)));
}

for (const [draft, ...parts] of [["dap-01", "vdafs"], ["dap-07"], ["dap-09"], ["dap-18"]]) {
  test(`${draft} reports are sent and queued with ${["dap", ...parts].join(" and ")} alone`, async (t) => {
    const { createTask, memoryStore } = await importWithOnly(t, "dap", ...parts);
    const isOldest = draft === "dap-01";
    const histogram = isOldest ? { buckets: [0, 1] } : { length: 3, chunkLength: 2 };
    for (const [vdaf, total] of [
      [{ type: "count" }, 2n],
      [{ type: "histogram", ...histogram }, [0n, 2n, 0n]],
    ]) {
      const setup = await sandbox.addTask(vdaf, { draft });
      const task = await createTask({ ...setup, fetch, store: memoryStore() });
      await task.send(1);
      await task.enqueue(1);
      await task.flush();
      assert.deepEqual((await sandbox.collect(task.id)).aggregate, total);
    }
  });
}

test("tokens of each released type are fetched and prefetched with tokens.wasm alone", async (t) => {
  const { createTokenClient, memoryStore } = await importWithOnly(t, "tokens");
  for (const type of ["voprf", "blindRsa", "rateLimited01", "rateLimited06", "arc"]) {
    const { url, issuers } = sandbox.protect({ type, limit: 9, freshContext: false });
    const client = await createTokenClient({ issuers, fetch, store: memoryStore() });
    if (type === "voprf" || type === "blindRsa") {
      const header = (await fetch(url)).headers.get("www-authenticate");
      assert.equal(await client.prefetch(header, { origin: url, count: 3 }), 3);
    }
    assert.equal((await client.fetch(url)).status, 200, type);
  }
});

test("a statement is verified with receipts.wasm alone, though it carries a chain", async (t) => {
  const { verifyStatement } = await importWithOnly(t, "receipts");
  const { statement, keys } = await sandbox.register("release 1");
  assert.equal((await verifyStatement(statement, { keys })).receipts.length, 1);
});

test("a JSON receipt needs ecdsa.wasm, and nothing more", async (t) => {
  const [ledger, claimDigest] = [sandbox.createLedger({ curve: "P-384" }), new Uint8Array(32).fill(1)];
  const receipt = ledger.jsonReceipt(ledger.append({ claimDigest }));
  const verify = ({ verifyReceipt }) => verifyReceipt(receipt, { keys: ledger.certificate, claimDigest });
  await assert.rejects(verify(await importWithOnly(t, "receipts")), /ecdsa\.wasm would not load/);
  await assert.doesNotReject(verify(await importWithOnly(t, "receipts", "ecdsa")));
});
