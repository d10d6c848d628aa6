import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { atOffset, fails } from "../support/helpers.js";

const ENTRY_POINTS = ["dap", "tokens", "receipts", "extension", "sandbox"];
const wasmUrl = (name) => new URL(import.meta.resolve(`veilkit/wasm/${name}.wasm`));

test("all entry points share one error class", async () => {
  const modules = await Promise.all(ENTRY_POINTS.map((name) => import(`veilkit/${name}`)));
  assert.equal(new Set(modules.map((module) => module.VeilkitError)).size, 1);
});

test("a failed load says why, and the next one works", async () => {
  const { init, parseChallenges } = await import("veilkit/tokens");
  await fails(init(new URL("missing.wasm", import.meta.url)), "internal", /ENOENT/);
  await fails(init(Uint8Array.of(1, 2, 3)), "internal", /would not load/);
  await fails(init(wasmUrl("receipts")), "internal", /would not load/);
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
    new Response(bytes),
    atOffset(bytes),
    await WebAssembly.compile(bytes),
  ];
  const { loader } = await import("../../js/host/loader.ts");
  for (const source of sources) {
    const instantiate = t.mock.fn();
    await loader(instantiate, assert.fail)(source);
    const [{ module_or_path }] = instantiate.mock.calls[0].arguments;
    assert.deepEqual(WebAssembly.Module.imports(module_or_path), WebAssembly.Module.imports(sources.at(-1)));
  }
});
