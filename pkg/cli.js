#!/usr/bin/env node

// cli/receipts/main.ts
import { VeilkitError as VeilkitError3 } from "veilkit/receipts";

// cli/receipts/command.ts
import { parseArgs } from "node:util";
import { VeilkitError } from "veilkit/receipts";
var HELP = `Verifies a ledger's receipt, or a transparent statement with receipts inside.

Usage: veilkit verify FILE --keys FILE... [options]
       veilkit inspect FILE [--json]  show a file's author, claims and proofs, unchecked
       veilkit sandbox [--port N]     serve trial servers on this machine, for tests

  --keys FILE...           the ledger's keys: PEM, DER, JWKS, COSE_KeySet, did.json or a trust list
  --pin ISSUER=FILE        keys for this issuer alone, and no others for it (may be repeated)

A bare receipt needs one of these, to say what it must be for:
  --statement FILE         the signed statement
  --claim-digest HEX       the entry's digest, or "any" to waive the comparison
  --claims FILE            Azure Confidential Ledger application claims
  --entry FILE             the entry of an RFC 9162 log
  --older-root HEX         for a consistency receipt, a root that you verified earlier

Of a statement, you can also require:
  --artifact FILE          that it is about this file
  --author DID             that it is signed under this did:x509 (if repeated, under one)
  --subject TEXT           that its subject is this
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
  pin: texts,
  statement: text,
  "claim-digest": text,
  claims: text,
  entry: text,
  "older-root": text,
  artifact: text,
  author: texts,
  subject: text,
  "author-keys": texts,
  "require-issuer": texts,
  json: { type: "boolean" },
  help: { type: "boolean", short: "h" }
};
var FILES = ["statement", "claims", "entry", "artifact"];
var SUBJECTS = ["statement", "claim-digest", "claims", "entry", "older-root"];
var OF_STATEMENTS = ["artifact", "author", "subject", "author-keys", "require-issuer"];
var UsageError = class extends VeilkitError {
  constructor(message) {
    super("invalidArgument", message);
  }
};
function parse(words2) {
  const { values, tokens } = split(words2);
  if (values.help || words2[0] === "help") return { verb: "help" };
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
  if (verb !== "verify" && verb !== "inspect")
    throw new UsageError("the commands are verify, inspect and sandbox");
  const stray = [...seen].find((name) => verb === "inspect" && name !== "json");
  if (stray) throw new UsageError(`inspect checks nothing, so leave --${stray} out, or use verify`);
  if (file === void 0)
    throw new UsageError(`name the file to ${verb}${values.keys ? ", before --keys" : ""}`);
  if (extra.length > 0) throw new UsageError(`name one file to ${verb}`);
  if (verb === "inspect") return { verb, file };
  const [keys, pins] = [values.keys ?? [], values.pin?.map(parsePin) ?? []];
  if (keys.length + pins.length === 0) {
    throw new UsageError("--keys is missing: give the keys that the ledger publishes, or --pin them");
  }
  const paths = [file, ...keys, ...pins.map(({ path }) => path), ...values["author-keys"] ?? []];
  paths.push(...FILES.flatMap((name) => values[name] ?? []));
  if (paths.filter((path) => path === "-").length > 1) throw new UsageError("only one file can be -");
  return { ...values, verb, file, keys, pins };
}
function parsePin(pin) {
  const [, issuer, path] = pin.match(/^([^=]+)=(.+)$/s) ?? [];
  if (!issuer || !path) throw new UsageError(`--pin takes ISSUER=FILE, not ${pin}`);
  return { issuer, path };
}
function split(args) {
  try {
    return parseArgs({ args, options: OPTIONS, allowPositionals: true, tokens: true });
  } catch (error) {
    throw new UsageError(`${error.message.split(/\.\s/)[0]}`);
  }
}

// cli/receipts/inspect.ts
import { inspect } from "veilkit/receipts";

// cli/receipts/terminal.ts
var UNSEEN = /(?! )[\p{C}\p{Z}\p{Default_Ignorable_Code_Point}\u2800]/gu;
var QUOTED = /"(?:\\.|[^"\\])*"/g;
var USUAL_COLUMNS = 80;
function printable(text2) {
  return text2.replace(UNSEEN, "?");
}
function withValue(start2, value) {
  return printable(start2 + (mayMislead(start2 + value, value) ? showSpaces(value) : value));
}
function withQuotes(line) {
  return printable(
    line.replace(QUOTED, (quoted) => mayMislead(line, quoted) ? showSpaces(quoted) : quoted)
  );
}
function printableJson(json) {
  const escaped = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const escapeAll = (text2) => text2.split("").map(escaped).join("");
  const safe = (line) => line.replace(UNSEEN, escapeAll).replace(QUOTED, (quoted) => quoted.replace(/ {2,}/g, escapeAll));
  return json.split("\n").map(safe).join("\n");
}
function mayMislead(line, text2) {
  const columns = Math.min(
    USUAL_COLUMNS,
    process.stdout.columns || Infinity,
    process.stderr.columns || Infinity
  );
  return Buffer.byteLength(line) > columns || text2.includes("  ");
}
function showSpaces(text2) {
  return text2.replaceAll(" ", "\u2423");
}

// cli/receipts/facts.ts
var NAME_COLUMNS = 14;
function facts(indent, entries) {
  return Object.entries(entries).flatMap(([name, value]) => {
    const text2 = typeof value === "object" ? value.toISOString() : `${value ?? ""}`;
    return text2 ? withValue(indent + name.padEnd(NAME_COLUMNS), text2) : [];
  });
}

// cli/receipts/files.ts
import { openAsBlob } from "node:fs";
import { access, constants, readFile, stat } from "node:fs/promises";
import { buffer } from "node:stream/consumers";
import { VeilkitError as VeilkitError2 } from "veilkit/receipts";
async function read(path) {
  return (path === "-" ? buffer(process.stdin) : readFile(path)).catch(cannotRead(path));
}
async function open(path) {
  const isFile = path !== "-" && (await stat(path).catch(() => void 0))?.isFile();
  if (!isFile) return read(path);
  await access(path, constants.R_OK).catch(cannotRead(path));
  return openAsBlob(path);
}
function withFileNames(paths) {
  return (error) => {
    const named = Object.entries(paths).find(([name]) => error.message.startsWith(`${name}:`));
    if (!named) throw error;
    throw new VeilkitError2(error.code, named[1].replaceAll('"', "'") + error.message.slice(named[0].length));
  };
}
function cannotRead(path) {
  return (error) => {
    throw new UsageError(`cannot read ${path} (${error.code})`);
  };
}

// cli/receipts/inspect.ts
async function inspectFile(path) {
  return inspect(await read(path)).catch(withFileNames({ "the file": path }));
}
function describeInspection(inspection, path) {
  return [
    printable(`Inspected: ${path}`),
    "  Nothing was checked. All that follows is the file's own word.",
    ...inspection.kind === "statement" ? describeStatement(inspection) : describeReceipt(inspection, 0)
  ].join("\n");
}
function describeStatement(statement) {
  const { payloadLength, payloadHash } = statement;
  const size = payloadLength === void 0 ? "detached" : `${payloadLength} bytes`;
  return [
    "  Statement",
    ...facts("    ", {
      ...claimsOf(statement),
      "content type": statement.contentType,
      payload: payloadHash ? `${size}, with the artifact's ${payloadHash}` : size,
      "claim digest": statement.claimDigest
    }),
    ...statement.receipts.flatMap(describeReceipt)
  ];
}
function describeReceipt(receipt, index) {
  if (receipt.kind === "unreadable") {
    return [withQuotes(`  Unreadable receipt ${index} (${receipt.error.code}): ${receipt.error.message}`)];
  }
  return [
    `  Receipt ${index} (${receipt.format})`,
    ...facts("    ", { ...claimsOf(receipt), key: receipt.keyId }),
    ...receipt.proofs.flatMap(describeProof)
  ];
}
function claimsOf({ issuer, subject, signedAt, notBefore, expiresAt, algorithm }) {
  return { issuer, subject, signed: signedAt, "not before": notBefore, expires: expiresAt, algorithm };
}
function describeProof(proof) {
  const indent = "      ";
  return [
    `    Proof of ${proof.type}`,
    ...facts(indent, {
      transaction: proof.leaf?.transactionId,
      "claim digest": proof.leaf?.claimDigest,
      "leaf index": proof.leafIndex,
      "older size": proof.olderSize,
      "tree size": proof.treeSize,
      start: proof.start
    }),
    ...proof.steps.flatMap(({ side, sibling }) => facts(indent, { [side]: sibling })),
    ...facts(indent, { "older root": proof.olderRoot, root: proof.root })
  ];
}

// cli/receipts/unchecked.ts
var UNCHECKED = {
  entry: "What the receipt is for was not compared.",
  issuer: "The ledger's name was not checked, unless --keys are by issuer: see --pin.",
  author: "The author's signature was not checked: see --author and --author-keys.",
  certificates: "Certificates were not checked for their dates, or for revocation.",
  subject: "The statement's subject was not checked: see --subject.",
  artifact: "The statement was not compared with a file: see --artifact.",
  dates: "The statement's own dates were not checked.",
  freshness: "Whether a later entry supersedes this one was not checked."
};
function unchecked({ receipts, author, claims }, command) {
  const isStatement = author !== void 0;
  const isPinned = ({ issuer }) => command.keys.length === 0 || command.pins.some((pin) => pin.issuer === issuer);
  const isOpen = {
    entry: command["claim-digest"] === "any",
    issuer: !receipts.every(isPinned),
    author: author === "unchecked",
    certificates: command.author,
    subject: isStatement && command.subject === void 0,
    artifact: isStatement && command.artifact === void 0,
    dates: claims?.notBefore ?? claims?.expiresAt,
    freshness: true
  };
  return Object.keys(UNCHECKED).filter((name) => isOpen[name]);
}

// cli/receipts/verdict.ts
function describeSuccess(outcome, command) {
  const { receipts, skipped, author, authorId, claims } = outcome;
  const signedClaims = {
    author: authorId,
    subject: claims?.subject,
    "content type": claims?.contentType,
    signed: claims?.issuedAt,
    "not before": claims?.notBefore,
    expires: claims?.expiresAt
  };
  return [
    printable(`Verified: ${command.file}`),
    ...receipts.flatMap(describeReceipt2),
    ...skipped.map(
      ({ index, error }) => withQuotes(`  Skipped receipt ${index} (${error.code}): ${error.message}`)
    ),
    ...command.artifact === void 0 ? [] : [printable(`  The statement is about ${command.artifact}.`)],
    ...command.subject === void 0 ? [] : ["  The statement has the required subject."],
    ...author === "verified" ? ["  The author's signature holds.", ...facts("    ", signedClaims)] : [],
    ...unchecked(outcome, command).map((name) => `  ${UNCHECKED[name]}`)
  ].join("\n");
}
function describeFailure(error, wasInspecting) {
  return error instanceof UsageError ? `veilkit: ${printable(error.message)}
See veilkit --help.` : withQuotes(`Not ${wasInspecting ? "readable" : "verified"} (${error.code}): ${error.message}`);
}
function describeReceipt2(receipt) {
  return [
    `  Receipt (${receipt.format})`,
    ...facts("    ", {
      issuer: receipt.issuer,
      key: receipt.keyId,
      transaction: receipt.transactionId,
      signed: receipt.signedAt,
      "claim digest": receipt.claimDigest,
      root: receipt.root
    })
  ];
}

// cli/receipts/verify.ts
import {
  inspect as inspect2,
  verifyReceipt,
  verifyStatement
} from "veilkit/receipts";
var flags = (names) => names.map((name) => `--${name}`).join(", ");
async function verify(command) {
  const pinned = command.pins.map(async ({ issuer, path }) => ({ [issuer]: await read(path) }));
  const [file, ...keys] = await Promise.all([read(command.file), ...command.keys.map(read), ...pinned]);
  const withPaths = withFileNames(pathsOf(command));
  const subjects = SUBJECTS.filter((name) => command[name] !== void 0);
  const isStatement = (await inspect2(file).catch(withPaths)).kind === "statement";
  if (isStatement && subjects.length > 0) {
    throw new UsageError(`${command.file} is a statement, so leave ${flags(subjects)} out`);
  }
  if (!isStatement && subjects.length !== 1) {
    throw new UsageError(`${command.file} is a bare receipt, so give one of ${flags(SUBJECTS)}`);
  }
  const verifying = isStatement || command.statement !== void 0 ? ofStatement(command, file, keys) : ofReceipt(command, file, keys);
  return verifying.catch(withPaths);
}
async function ofStatement(command, file, keys) {
  const apart = await ifGiven(command.statement, read);
  const { payload: _, ...outcome } = await verifyStatement(apart ?? file, {
    keys,
    receipts: apart && [file],
    requiredIssuers: command["require-issuer"],
    artifact: await ifGiven(command.artifact, open),
    authors: command.author,
    requiredSubject: command.subject,
    authorKeys: await ifGiven(command["author-keys"], (paths) => Promise.all(paths.map(read)))
  });
  return outcome;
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
function pathsOf({ file, keys, pins, "author-keys": authorKeys = [] }) {
  return Object.fromEntries([
    ["the file", file],
    ...keys.map((path, index) => [`keys[${index}]`, path]),
    ...pins.map(({ issuer, path }, index) => [`keys[${keys.length + index}].${issuer}`, path]),
    ...authorKeys.map((path, index) => [`authorKeys[${index}]`, path])
  ]);
}
async function ifGiven(value, use) {
  return value === void 0 ? void 0 : use(value);
}

// cli/receipts/main.ts
var [NOT_VERIFIED, WRONG_USE] = [1, 2];
async function run(words2) {
  const json = words2.includes("--json");
  const printJson = (value) => console.log(printableJson(JSON.stringify(value, asPlain, 2)));
  try {
    const command = parse(words2);
    if (command.verb === "help") {
      console.log(HELP);
    } else if (command.verb === "inspect") {
      const inspection = await inspectFile(command.file);
      if (json) printJson(inspection);
      else console.log(describeInspection(inspection, command.file));
    } else {
      const outcome = await verify(command);
      if (json) printJson({ verified: true, ...outcome, notChecked: unchecked(outcome, command) });
      else console.log(describeSuccess(outcome, command));
    }
  } catch (error) {
    if (!(error instanceof VeilkitError3)) throw error;
    process.exitCode = error instanceof UsageError ? WRONG_USE : NOT_VERIFIED;
    if (json) printJson({ verified: false, error });
    else console.error(describeFailure(error, words2[0] === "inspect"));
  }
}
function asPlain(_, value) {
  if (typeof value === "bigint") return `${value}`;
  return value instanceof VeilkitError3 ? { code: value.code, message: value.message } : value;
}

// cli/sandbox/main.ts
import { parseArgs as parseArgs2 } from "node:util";

// cli/sandbox/serve.ts
import { once } from "node:events";
import { createServer } from "node:http";
import { buffer as buffer2 } from "node:stream/consumers";
async function serve(prepare, port = 0) {
  const server = createServer().listen(port, "127.0.0.1");
  await once(server, "listening");
  const url = `http://127.0.0.1:${server.address().port}`;
  const close = async () => {
    server.close().closeAllConnections();
    await once(server, "close");
  };
  const handler = (async () => prepare(url))();
  server.on("request", (incoming, outgoing) => {
    handler.then((handle) => relay(handle, url, incoming, outgoing)).catch(() => outgoing.destroy());
  });
  await handler.catch(async (error) => {
    await close();
    throw error;
  });
  return { url, close };
}
async function relay(handle, url, incoming, outgoing) {
  const body = await buffer2(incoming);
  const headers = Object.entries(incoming.headers).map(([name, value]) => [
    name,
    `${value}`
  ]);
  const init = { method: incoming.method, headers, body: body.length > 0 ? body : void 0 };
  const origin = url.replace(
    "127.0.0.1",
    /^localhost:/i.test(`${incoming.headers.host}`) ? "localhost" : "$&"
  );
  const response = await handle(new Request(`${origin}${incoming.url}`, init));
  const content = new Uint8Array(await response.arrayBuffer());
  outgoing.writeHead(response.status, Object.fromEntries(response.headers)).end(content);
}

// cli/sandbox/snippet.ts
async function snippet(sandbox, url) {
  const { id, draft, leader, helper, timePrecisionSeconds } = await sandbox.addTask({ type: "count" });
  return `// The sandbox runs until you press Ctrl-C. It holds every party's secrets, so it protects nobody.
// Paste this into your app, or save it as try.mjs and run "node try.mjs" in another terminal.
import { createTask } from "veilkit/dap";
import { verifyStatement } from "veilkit/receipts";
import { createTokenClient, memoryStore } from "veilkit/tokens";

// The sandbox has new keys at each start, so nothing from it is worth keeping.
const store = memoryStore();

// Send a measurement that neither server can read, and ask for the total.
const task = await createTask({
  draft: "${draft}",
  id: "${id}",
  leader: "${leader}",
  helper: "${helper}",
  timePrecisionSeconds: ${timePrecisionSeconds},
  vdaf: { type: "count" },
  store,
});
await task.send(true);
const total = await fetch(\`${url}/collector/tasks/\${task.id}\`);
console.log("total:", (await total.json()).aggregate);

// Fetch a resource that asks for a token.
const directory = "${url}/.well-known/private-token-issuer-directory";
const client = await createTokenClient({ issuers: { "${new URL(url).host}": { directory } }, store });
console.log("status:", (await client.fetch("${sandbox.protectedUrl}")).status);

// Have the ledger record something, and verify that it did.
const entry = await fetch("${url}/ledger/entries", { method: "POST", body: "hello" });
const keys = await (await fetch("${url}/ledger/jwks")).json();
const { payload } = await verifyStatement(await entry.arrayBuffer(), { keys });
console.log("recorded:", new TextDecoder().decode(payload));`;
}

// cli/sandbox/main.ts
var USUAL_PORT = 8081;
var [CANNOT_LISTEN, WRONG_USE2] = [1, 2];
var HELP2 = `Serves test doubles of every server that veilkit talks to, to this machine alone.

Usage: veilkit sandbox [--port N]

  --port N      default ${USUAL_PORT}, or a free one if that is taken; 0 for any free one
  -h, --help    print this text`;
async function run2(words2) {
  let port;
  try {
    const options = { port: { type: "string" }, help: { type: "boolean", short: "h" } };
    const { values } = parseArgs2({ args: words2, options });
    if (values.help) return console.log(HELP2);
    port = values.port === void 0 ? void 0 : parsePort(values.port);
  } catch (error) {
    return fail(WRONG_USE2, `${error.message}

${HELP2}`);
  }
  try {
    await start(port);
  } catch (error) {
    const { syscall, code } = error;
    if (syscall !== "listen") throw error;
    const reason = code === "EADDRINUSE" ? "is taken" : `cannot be used (${code})`;
    fail(CANNOT_LISTEN, `Port ${port ?? USUAL_PORT} ${reason}. Choose another with --port.`);
  }
}
async function start(port) {
  const { createSandbox } = await import("veilkit/sandbox");
  let example = "";
  const prepare = async (url2) => {
    const sandbox = await createSandbox({ url: url2 });
    example = await snippet(sandbox, url2);
    return forgetful(sandbox);
  };
  const { url } = await serve(prepare, port ?? USUAL_PORT).catch((error) => {
    if (port === void 0 && error.code === "EADDRINUSE") return serve(prepare);
    throw error;
  });
  console.log(`${url}

${example}`);
}
function forgetful(sandbox) {
  return (request) => sandbox.fetch(request).finally(() => sandbox.seen.splice(0));
}
function parsePort(text2) {
  if (/^\d+$/.test(text2) && Number(text2) <= 65535) return Number(text2);
  throw new Error("--port must be a number from 0 to 65535");
}
function fail(status, message) {
  process.exitCode = status;
  console.error(message);
}

// cli/veilkit.ts
var words = process.argv.slice(2);
await (words[0] === "sandbox" ? run2(words.slice(1)) : run(words));
