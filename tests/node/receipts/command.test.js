import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { createSandbox } from "veilkit/sandbox";
import { ledgerKey } from "../../support/receipts.js";
import { ROOT } from "../../support/runtimes.js";

const cwd = mkdtempSync(join(tmpdir(), "veilkit-command-"));
after(() => rmSync(cwd, { recursive: true }));

const ledger = (await createSandbox()).createLedger({ issuer: "ledger\x1b[2J.example" });
const statement = ledger.register("hello");
const olderRoot = ledger.root;
const stranger = ledgerKey();
for (const [name, content] of Object.entries({
  "statement.cose": statement,
  "second.cose": ledger.register("second"),
  "receipt.cose": ledger.receipt({ entries: [1] }),
  "growth.cose": ledger.receipt({ olderSizes: [1] }),
  "receipt.json": JSON.stringify(ledger.jsonReceipt(1)),
  "keys.json": JSON.stringify(ledger.keys),
  "author.json": JSON.stringify(ledger.authorKeys),
  "other.pem": stranger.pem,
  "secret.pem": stranger.privateKey.export({ type: "pkcs8", format: "pem" }),
  "hello.txt": "hello",
})) {
  writeFileSync(join(cwd, name), content);
}

const veilkit = (line, input) =>
  spawnSync(process.execPath, [join(ROOT, "pkg/cli.js"), ...line.split(" ").filter(Boolean)], {
    cwd,
    input,
    encoding: "utf8",
  });

for (const [line, status, output] of [
  ["verify statement.cose --keys other.pem keys.json", 0, /^Verified: .*transaction +2\.1.*not checked/s],
  ["verify statement.cose --keys keys.json --keys other.pem", 0, /issuer +ledger\?\[2J\.example/],
  [
    "verify statement.cose --keys keys.json --artifact hello.txt --author-keys author.json",
    0,
    /about hello.txt.*signature holds/s,
  ],
  ["verify receipt.cose --keys keys.json --statement statement.cose --author-keys author.json", 0, /holds/],
  ["verify receipt.json --keys keys.json --claim-digest any", 0, /ccf-json.*not compared/s],
  [`verify growth.cose --older-root ${olderRoot} --keys keys.json`, 0, new RegExp(ledger.root)],
  ["--help", 0, /Usage: veilkit verify FILE --keys FILE\.\.\./],
  ["verify statement.cose --keys other.pem", 1, /^Not verified \(unknownKey\)/],
  ["verify statement.cose --keys keys.json --artifact keys.json", 1, /claimMismatch/],
  ["verify statement.cose --keys keys.json --author-keys other.pem", 1, /verificationFailed/],
  ["verify statement.cose --keys keys.json --require-issuer other.example", 1, /policy/],
  ["verify receipt.cose --keys keys.json --statement second.cose", 1, /claimMismatch/],
  ["verify statement.cose --keys keys.json secret.pem", 1, /secret\.pem: this is a private key/],
  ["verify keys.json --keys statement.cose", 1, /file of keys/],
  ["verify receipt.cose --keys keys.json", 2, /bare receipt, so give one of --statement/],
  ["verify receipt.cose --keys keys.json --claim-digest any --artifact hello.txt", 2, /--artifact can only/],
  ["verify statement.cose --keys keys.json --claim-digest any", 2, /leave --claim-digest out/],
  ["verify statement.cose --keys keys.json --artifact keys.json --artifact hello.txt", 2, /twice/],
  ["verify statement.cose second.cose --keys keys.json", 2, /one file/],
  ["verify missing.cose --keys keys.json", 2, /cannot read missing.cose \(ENOENT\)/],
  ["verify statement.cose", 2, /--keys is missing/],
  ["verify statement.cose --key keys.json", 2, /Unknown option '--key'/],
  ["", 2, /--help/],
]) {
  test(`veilkit ${line.replace(olderRoot, "ROOT")} exits with ${status}`, () => {
    const run = veilkit(line);
    const [said, silent] = status === 0 ? [run.stdout, run.stderr] : [run.stderr, run.stdout];
    assert.match(said, output);
    assert.deepEqual([run.status, silent], [status, ""]);
  });
}

test("--json gives either verdict on standard output, and - reads standard input", () => {
  const [good, bad] = ["keys.json", "other.pem"].map((keys) =>
    veilkit(`verify - --keys ${keys} --json`, statement),
  );
  const [yes, no] = [good, bad].map((run) => JSON.parse(run.stdout));
  assert.deepEqual([good.status, yes.verified, yes.receipts[0].root], [0, true, olderRoot]);
  assert.deepEqual([bad.status, no.verified, no.error.code], [1, false, "unknownKey"]);
});
