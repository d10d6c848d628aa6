import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { mock } from "node:test";

/** Loads an entry point's wasm, which must not be loaded yet, and gives its memory. */
export async function loadWatched(name) {
  const { init } = await import(`veilkit/${name}`);
  const instantiate = mock.method(WebAssembly, "instantiate");
  await init(readFileSync(new URL(import.meta.resolve(`veilkit/wasm/${basename(name)}.wasm`))));
  const instances = await Promise.all(instantiate.mock.calls.map(({ result }) => result));
  instantiate.mock.restore();
  // Node's own fetch has wasm too.
  return instances.find(({ exports }) => exports?.$0).exports.memory;
}
