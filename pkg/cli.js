#!/usr/bin/env node

// cli/veilkit.ts
import { VeilkitError as VeilkitError3 } from "veilkit/receipts";

// cli/command.ts
import { parseArgs } from "node:util";
import { VeilkitError } from "veilkit/receipts";
var HELP = `Verifies a ledger's receipt, or a transparent statement with receipts inside.

Usage: veilkit verify FILE --keys FILE... [options]

  --keys FILE...           the ledger's keys: PEM, DER, JWKS, COSE_KeySet or a trust list

A bare receipt needs one of these, to say what it must be for:
  --statement FILE         the signed statement
  --claim-digest HEX       the entry's digest, or "any" to waive the comparison
  --claims FILE            Azure Confidential Ledger application claims
  --entry FILE             the entry of an RFC 9162 log
  --older-root HEX         for a consistency receipt, a root that you verified earlier

Of a statement, you can also require:
  --artifact FILE          that it is about this file
  --author-keys FILE...    that one of these keys signed it
  --require-issuer NAME    that a receipt from this issuer holds (may be repeated)

  --json                   print the verdict as JSON, on standard output
  -h, --help               print this text

One FILE may be - for standard input.
Exit status: 0 if verified, 1 if not, 2 for a wrong command or a file that cannot be opened.`;
var text = { type: "string" };
var texts = { type: "string", multiple: true };
var OPTIONS = {
  keys: texts,
  statement: text,
  "claim-digest": text,
  claims: text,
  entry: text,
  "older-root": text,
  artifact: text,
  "author-keys": texts,
  "require-issuer": texts,
  json: { type: "boolean" },
  help: { type: "boolean", short: "h" }
};
var SUBJECTS = ["statement", "claim-digest", "claims", "entry", "older-root"];
var OF_STATEMENTS = ["artifact", "author-keys", "require-issuer"];
var UsageError = class extends VeilkitError {
  constructor(message) {
    super("invalidArgument", message);
  }
};
function parse(words2) {
  const { values, tokens } = split(words2);
  if (values.help || words2[0] === "help") return "help";
  const bare = [];
  const seen = /* @__PURE__ */ new Set();
  let list;
  for (const token of tokens) {
    if (token.kind === "positional") (list ?? bare).push(token.value);
    else if (token.kind !== "option") list = void 0;
    else {
      list = token.name === "keys" || token.name === "author-keys" ? values[token.name] : void 0;
      if (seen.has(token.name) && OPTIONS[token.name] === text) {
        throw new UsageError(`--${token.name} is given twice`);
      }
      seen.add(token.name);
    }
  }
  const [verb, file, ...extra] = bare;
  if (verb !== "verify") throw new UsageError("the only command is verify");
  if (file === void 0) throw new UsageError("name the file to verify, before --keys");
  if (extra.length > 0) throw new UsageError("name one file to verify");
  if (!values.keys) throw new UsageError("--keys is missing: give the keys that the ledger publishes");
  if (words2.filter((word) => word === "-").length > 1) throw new UsageError("only one file can be -");
  return { ...values, file, keys: values.keys };
}
function split(args) {
  try {
    return parseArgs({ args, options: OPTIONS, allowPositionals: true, tokens: true });
  } catch (error) {
    throw new UsageError(`${error.message.split(/\.\s/)[0]}`);
  }
}

// cli/verdict.ts
function describeSuccess({ receipts, skipped, author }, command) {
  const lines = [
    `Verified: ${command.file}`,
    ...receipts.flatMap(describeReceipt),
    ...skipped.map(({ index, error }) => `  Skipped receipt ${index} (${error.code}): ${error.message}`),
    command["claim-digest"] === "any" && "  What the receipt is for was not compared.",
    command.artifact !== void 0 && `  The statement is about ${command.artifact}.`,
    author === "verified" && "  The author's signature holds.",
    author === "unchecked" && "  The author's signature was not checked: see --author-keys."
  ];
  return lines.flatMap((line) => line ? printable(line) : []).join("\n");
}
function describeFailure(error) {
  const message = printable(error.message);
  return error instanceof UsageError ? `veilkit: ${message}
See veilkit --help.` : `Not verified (${error.code}): ${message}`;
}
function describeReceipt(receipt) {
  const facts = {
    issuer: receipt.issuer,
    key: receipt.keyId,
    transaction: receipt.transactionId,
    signed: receipt.signedAt?.toISOString(),
    "claim digest": receipt.claimDigest,
    root: receipt.root
  };
  const known = Object.entries(facts).filter(([, value]) => value);
  return [`  Receipt (${receipt.format})`, ...known.map(([name, value]) => `    ${name.padEnd(14)}${value}`)];
}
function printable(text2) {
  return text2.replace(/[\p{Cc}\p{Cf}]/gu, "?");
}

// cli/verify.ts
import { openAsBlob } from "node:fs";
import { readFile, stat } from "node:fs/promises";
import { buffer } from "node:stream/consumers";
import {
  inspect,
  VeilkitError as VeilkitError2,
  verifyReceipt,
  verifyStatement
} from "veilkit/receipts";
var flags = (names) => names.map((name) => `--${name}`).join(", ");
async function verify(command) {
  const [file, keys] = await Promise.all([read(command.file), Promise.all(command.keys.map(read))]);
  const subjects = SUBJECTS.filter((name) => command[name] !== void 0);
  const isStatement = (await inspect(file).catch(naming(command))).kind === "statement";
  if (isStatement && subjects.length > 0) {
    throw new UsageError(`${command.file} is a statement, so leave ${flags(subjects)} out`);
  }
  if (!isStatement && subjects.length !== 1) {
    throw new UsageError(`${command.file} is a bare receipt, so give one of ${flags(SUBJECTS)}`);
  }
  const verifying = isStatement || command.statement !== void 0 ? ofStatement(command, file, keys) : ofReceipt(command, file, keys);
  return verifying.catch(naming(command));
}
async function ofStatement(command, file, keys) {
  const apart = await ifGiven(command.statement, read);
  const { receipts, skipped, author } = await verifyStatement(apart ?? file, {
    keys,
    receipts: apart && [file],
    requiredIssuers: command["require-issuer"],
    artifact: await ifGiven(command.artifact, open),
    authorKeys: await ifGiven(command["author-keys"], (paths) => Promise.all(paths.map(read)))
  });
  return { receipts, skipped, author };
}
async function ofReceipt(command, file, keys) {
  const misplaced = OF_STATEMENTS.filter((name) => command[name] !== void 0);
  if (misplaced.length > 0) throw new UsageError(`${flags(misplaced)} can only be checked of a statement`);
  const subject = {
    claimDigest: command["claim-digest"],
    claims: await ifGiven(command.claims, read),
    entry: await ifGiven(command.entry, read),
    olderRoot: command["older-root"]
  };
  return { receipts: [await verifyReceipt(file, { ...subject, keys })], skipped: [] };
}
function naming(command) {
  return (error) => {
    const message = error.message.replace(/^the file\b(?=:)/, () => command.file).replace(/^keys\[(\d+)\]/, (_, index) => `${command.keys[index]}`).replace(/^authorKeys\[(\d+)\]/, (_, index) => `${command["author-keys"]?.[index]}`);
    throw message === error.message ? error : new VeilkitError2(error.code, message);
  };
}
async function ifGiven(value, use) {
  return value === void 0 ? void 0 : use(value);
}
async function read(path) {
  return (path === "-" ? buffer(process.stdin) : readFile(path)).catch((error) => {
    throw new UsageError(`cannot read ${path} (${error.code})`);
  });
}
async function open(path) {
  const isFile = path !== "-" && (await stat(path).catch(() => void 0))?.isFile();
  return isFile ? openAsBlob(path) : read(path);
}

// cli/veilkit.ts
var [NOT_VERIFIED, WRONG_USE] = [1, 2];
var words = process.argv.slice(2);
var json = words.includes("--json");
var printJson = (value) => console.log(JSON.stringify(value, withErrorsPlain, 2));
try {
  const command = parse(words);
  if (command === "help") {
    console.log(HELP);
  } else {
    const outcome = await verify(command);
    if (json) printJson({ verified: true, ...outcome });
    else console.log(describeSuccess(outcome, command));
  }
} catch (error) {
  if (!(error instanceof VeilkitError3)) throw error;
  process.exitCode = error instanceof UsageError ? WRONG_USE : NOT_VERIFIED;
  if (json) printJson({ verified: false, error });
  else console.error(describeFailure(error));
}
function withErrorsPlain(_, value) {
  return value instanceof VeilkitError3 ? { code: value.code, message: value.message } : value;
}
