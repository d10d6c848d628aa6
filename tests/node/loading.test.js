import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { atOffset, fails, serveDuring } from "../support/helpers.js";

const ENTRY_POINTS = [
  "dap",
  "telemetry",
  "tokens",
  "tokens/type2",
  "receipts",
  "ohttp",
  "extension",
  "node",
  "sandbox",
];
const wasmUrl = (name) => new URL(import.meta.resolve(`veilkit/wasm/${name}.wasm`));

function node(...words) {
  const { stdout, stderr } = spawnSync(process.execPath, words, {
    cwd: import.meta.dirname,
    encoding: "utf8",
  });
  return stdout + stderr;
}

test("all entry points share one error class", async () => {
  const modules = await Promise.all(ENTRY_POINTS.map((name) => import(`veilkit/${name}`)));
  const forPages = await Promise.all(ENTRY_POINTS.map((name) => import(`../../pkg/${name}.js`)));
  assert.equal(new Set([...modules, ...forPages].map((module) => module.VeilkitError)).size, 1);
});

test("an entry point works where the global object takes no new member", () => {
  const program = `
    Object.preventExtensions(globalThis);
    const { parseChallenges, VeilkitError } = await import("veilkit/tokens/type2");
    await parseChallenges(5).catch((error) => console.log(error instanceof VeilkitError));`;
  assert.equal(node("--input-type=module", "--eval", program), "true\n");
});

test("require() gives what import gives, and without Node's help the CommonJS form", async () => {
  const required = createRequire(import.meta.url)("veilkit/dap");
  assert.deepEqual(Object.keys(required).sort(), Object.keys(await import("veilkit/dap")));
  const program = `
    const [dap, tokens] = [require("veilkit/dap"), require("veilkit/tokens")];
    tokens.parseChallenges(5).catch((error) => console.log(require.resolve("veilkit/dap"), error instanceof dap.VeilkitError));`;
  assert.match(node("--no-experimental-require-module", "--eval", program), /dap\.cjs true/);
});

test("the package's name alone lists the entry points", () => {
  for (const words of [
    ["--input-type=module", "--eval", 'import "veilkit"'],
    ["--input-type=module", "--eval", 'import { createTask } from "veilkit"'],
    ["--no-experimental-require-module", "--eval", 'require("veilkit")'],
  ]) {
    const listed = node(...words).match(/(?<=^- veilkit\/)[\w/]+/gm);
    assert.deepEqual(listed, ENTRY_POINTS);
  }
});

test("a failed load names the file, the place and its own cure, and the next one works", async (t) => {
  const { init, parseChallenges } = await import("veilkit/tokens");
  const whole = readFileSync(wasmUrl("tokens"));
  const asWasm = { headers: { "content-type": "application/wasm" } };
  const answers = {
    "/gone": () => new Response(null, { status: 404 }),
    "/closed": () => new Response(null, { status: 403 }),
    "/page": () => new Response("<!doctype html>", { headers: { "content-type": "text/html" } }),
    "/short": () => new Response(whole.subarray(0, 1000), asWasm),
    "/dropped": () => Promise.reject(),
  };
  const url = await serveDuring(t, () => (request) => answers[new URL(request.url).pathname]());
  const cures = [
    /Put the file/,
    /permissions/,
    /binary file/,
    /connection/,
    /installed version/,
    /unsafe-eval/,
  ];
  for (const [source, cause, cure] of [
    [new URL("missing.wasm", import.meta.url), /ENOENT/, 0],
    ["missing.wasm", /ENOENT/, 0],
    [`${url}/gone`, /status 404/, 0],
    [`${url}/page`, /a web page/, 0],
    [`${url}/closed`, /status 403/, 1],
    [`${url}/short`, /not valid wasm/, 2],
    [Uint8Array.of(1, 2, 3), /not valid wasm/, 2],
    [`${url}/dropped`, /no answer/, 3],
    [wasmUrl("receipts"), /another file/, 4],
  ]) {
    const { message } = await fails(init(source), "internal", cause);
    const place = ArrayBuffer.isView(source) ? "what init() was given" : source;
    assert.ok(message.startsWith(`veilkit's tokens.wasm would not load from ${place} (`), message);
    assert.deepEqual(
      cures.filter((pattern) => pattern.test(message)),
      [cures[cure]],
    );
  }
  for (const source of [42, {}, true]) await fails(init(source), "invalidArgument", /takes a URL/);
  assert.deepEqual(await parseChallenges(""), []);
});

test("where WebAssembly is switched off, the error says so", () => {
  const program = 'delete globalThis.WebAssembly; await (await import("veilkit/dap")).init();';
  assert.match(node("--input-type=module", "--eval", program), /dap\.wasm.*WebAssembly is switched off/);
});

test("a script that is imported by its path reads the wasm beside it", async () => {
  const { parseChallenges } = await import("../../pkg/tokens.js");
  assert.deepEqual(await parseChallenges(""), []);
});

test("init takes the further files too, by name", async () => {
  const { init } = await import("veilkit/receipts");
  await fails(init(undefined, { ecdsa: wasmUrl("ciphers") }), "internal", /would not load/);
  await fails(init(undefined, { ecsda: wasmUrl("ecdsa") }), "invalidArgument", /use ecdsa, signatures/);
  await init(undefined, { ecdsa: wasmUrl("ecdsa") });
});

test("init takes a path, a URL, a response, a view or a module", async (t) => {
  const bytes = readFileSync(wasmUrl("dap"));
  const sources = [
    fileURLToPath(wasmUrl("dap")),
    wasmUrl("dap").href,
    `data:application/wasm;base64,${bytes.toString("base64")}`,
    // As Next gives it.
    Object.create(URL.prototype, { href: { value: wasmUrl("dap").href } }),
    new Response(bytes),
    new Response(bytes, { headers: { "content-type": "application/wasm" } }),
    Uint8Array.from(bytes).buffer,
    atOffset(bytes),
    await WebAssembly.compile(bytes),
  ];
  const { loader } = await import("../../js/host/loader.ts");
  for (const source of sources) {
    const instantiate = t.mock.fn();
    await loader(instantiate, { source: assert.fail })(source);
    const [{ module_or_path }] = instantiate.mock.calls[0].arguments;
    assert.deepEqual(WebAssembly.Module.imports(module_or_path), WebAssembly.Module.imports(sources.at(-1)));
  }
});
