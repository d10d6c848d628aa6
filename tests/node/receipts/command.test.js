import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { createSandbox } from "veilkit/sandbox";
import { ledgerKey, map, statementBy } from "../../support/receipts.js";
import { ROOT } from "../../support/runtimes.js";

const cwd = mkdtempSync(join(tmpdir(), "veilkit-command-"));
after(() => rmSync(cwd, { recursive: true }));

const ledger = (await createSandbox()).createLedger({ issuer: "ledger\x1b[2J.example" });
const statement = ledger.register("hello");
const olderRoot = ledger.root;
const stranger = ledgerKey();
const certified = (await createSandbox()).createLedger({ certified: true });

const STEERING = "a\u009b2J\u009d0;title\u009c\u007f\u202eb\u2028c\u2066\u{e0041}\n";
const SENTENCE = "The author's signature holds.";
const hostile = (text) => {
  const one = statementBy(stranger, {
    algorithm: -35,
    headers: [
      [3, text],
      [15, map([1, text], [2, text])],
    ],
  });
  const keyId = Buffer.from(`x" ${text}`);
  return one.with([
    one.receipt(stranger, { issuer: text }),
    one.receipt(ledgerKey(), { keyId }),
    one.receipt(stranger, { headers: [[2, [text]]] }),
  ]);
};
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
  "certified.cose": certified.register("hello"),
  "certified.json": JSON.stringify(certified.keys),
  "label.pem": `-----BEGIN ${STEERING}-----`,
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
  [
    `verify certified.cose --pin ledger.example=certified.json --author ${certified.authorId} --subject entry-1`,
    0,
    /signature holds.\n +author +did:x509:\S+\n +subject +entry-1\n.*not checked for their dates.*not compared with a file/s,
  ],
  [
    "verify certified.cose --keys certified.json --pin other.example=other.pem",
    0,
    /ledger's name was not checked/,
  ],
  ["verify certified.cose --keys certified.json --pin ledger.example=other.pem", 1, /given for that issuer/],
  [
    "verify certified.cose --keys certified.json --pin a.example=secret.pem",
    1,
    /: secret\.pem: this is a private/,
  ],
  ["verify certified.cose --keys certified.json --author did:x509:0:other", 1, /not among the given authors/],
  ["verify certified.cose --keys certified.json --subject entry-2", 1, /policy/],
  ["verify certified.cose --pin certified.json", 2, /ISSUER=FILE/],
  ["verify - --pin a.example=-", 2, /only one file can be -/],
  ["verify receipt.cose --keys keys.json --claim-digest any --subject a", 2, /--subject can only/],
  [
    "inspect certified.cose",
    0,
    /Nothing was checked.*issuer +did:x509:.*subject +entry-1.*Proof of inclusion/s,
  ],
  [
    "inspect growth.cose",
    0,
    new RegExp(`Proof of consistency.*right +\\w{64}.*older root +${olderRoot}`, "s"),
  ],
  ["inspect keys.json", 1, /^Not readable .*file of keys/],
  ["inspect certified.cose --keys keys.json", 2, /leave --keys out/],
  ["inspect", 2, /name the file to inspect/],
  ["--help", 0, /veilkit sandbox \[--port N\]/],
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
  test(`veilkit ${line.replace(olderRoot, "ROOT").replace(certified.authorId, "DID")} exits with ${status}`, () => {
    const run = veilkit(line);
    const [said, silent] = status === 0 ? [run.stdout, run.stderr] : [run.stderr, run.stdout];
    assert.match(said, output);
    assert.deepEqual([run.status, silent], [status, ""]);
  });
}

test("an artifact that may not be read is no verdict", { skip: process.getuid?.() === 0 }, () => {
  writeFileSync(join(cwd, "locked.txt"), "hello", { mode: 0 });
  const { status, stderr } = veilkit("verify statement.cose --keys keys.json --artifact locked.txt");
  assert.match(stderr, /cannot read locked.txt \(EACCES\)/);
  assert.equal(status, 2);
});

test("--json gives either verdict on standard output, and - reads standard input", () => {
  const [good, bad] = ["keys.json", "other.pem"].map((keys) =>
    veilkit(`verify - --keys ${keys} --json`, statement),
  );
  const [yes, no] = [good, bad].map((run) => JSON.parse(run.stdout));
  assert.deepEqual([good.status, yes.verified, yes.receipts[0].root], [0, true, olderRoot]);
  assert.deepEqual([bad.status, no.verified, no.error.code], [1, false, "unknownKey"]);
});

test("--json names the author, and what was not checked", () => {
  const run = veilkit(
    `verify certified.cose --pin ledger.example=certified.json --author ${certified.authorId} --json`,
  );
  const { authorId, claims, notChecked } = JSON.parse(run.stdout);
  assert.deepEqual([authorId, claims.subject], [certified.authorId, "entry-1"]);
  assert.deepEqual(notChecked, ["certificates", "subject", "artifact", "freshness"]);
});

const SHOWING = [
  "inspect -",
  "verify - --keys other.pem --author-keys other.pem",
  "verify - --keys other.pem --subject other",
];

test("no text of a file reaches the terminal as a control or direction character", () => {
  const file = hostile(STEERING);
  for (const line of [...SHOWING, "inspect label.pem"].flatMap((line) => [line, `${line} --json`])) {
    const { stdout, stderr } = veilkit(line, file);
    assert.match(stdout + stderr, /title/, line);
    assert.doesNotMatch((stdout + stderr).replaceAll("\n", ""), /[\p{C}\u2028]/u, line);
  }
  assert.equal(JSON.parse(veilkit("inspect - --json", file).stdout).subject, STEERING);
});

test("nor can it pass for a line of the verdict, wherever the terminal wraps", () => {
  for (const filler of [" ", "x", "\u00a0", "\u2800", "\n"]) {
    const file = hostile(`${filler.repeat(62)} ${SENTENCE}`);
    for (const line of SHOWING) {
      const { stdout, stderr } = veilkit(line, file);
      const others = (stdout + stderr).replace(`\n  ${SENTENCE}\n`, "");
      assert.match(others, /signature␣holds/, line);
      assert.ok(!others.includes(SENTENCE), others);
    }
  }
  assert.match(veilkit("inspect -", hostile("Release 1")).stdout, /subject +Release 1\n/);
});
