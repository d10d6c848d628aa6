#!/usr/bin/env node

// cli/receipts/main.ts
import { VeilkitError as VeilkitError3 } from "veilkit/receipts";

// cli/receipts/command.ts
import { parseArgs } from "node:util";
import { VeilkitError } from "veilkit/receipts";
var HELP = `Verifies a ledger's receipt, or a transparent statement with receipts inside.

Usage: veilkit verify FILE --keys FILE... [options]
       veilkit sandbox [--port N]    serve trial servers on this machine, for tests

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
  if (verb !== "verify") throw new UsageError("the commands are verify and sandbox");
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

// cli/receipts/verdict.ts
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

// cli/receipts/verify.ts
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

// cli/receipts/main.ts
var [NOT_VERIFIED, WRONG_USE] = [1, 2];
async function run(words2) {
  const json = words2.includes("--json");
  const printJson = (value) => console.log(JSON.stringify(value, withErrorsPlain, 2));
  try {
    const command = parse(words2);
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
}
function withErrorsPlain(_, value) {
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
