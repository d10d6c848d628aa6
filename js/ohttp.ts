import { call } from "./error.js";
import { loadCiphers } from "./host/ciphers.js";
import { loader, withParts } from "./host/loader.js";
import type { Init } from "./host/types.js";
import { obliviousFetch } from "./ohttp/fetch.js";
import type { ObliviousOptions } from "./ohttp/types.js";
import instantiate, * as wasm from "./wasm/ohttp.js";
import ohttpFile from "./wasm/ohttp.wasm";

export type { Bytes } from "./bytes.js";
export { type ErrorCode, VeilkitError } from "./error.js";
export type * from "./ohttp/types.js";
export { indexedDbStore } from "./store/indexed-db.js";
export { memoryStore } from "./store/memory.js";
export type { Store } from "./store/types.js";

const load = loader(instantiate, ohttpFile);

/** Optional: load the wasm now, or from somewhere other than beside this script. */
export const init: Init<"ciphers"> = withParts(load, { ciphers: loadCiphers });

/**
 * Makes a `fetch` that hides the user's address from the server, by Oblivious HTTP (RFC 9458). A
 * relay sees who asks and a gateway sees what is asked, but neither sees both. Makes no request.
 *
 * The `fetch` resolves only with a response that the gateway encrypted. Whatever else the relay
 * answers is the error "network". It never retries, and never asks a target directly.
 *
 * @example
 * const uploadFetch = await createObliviousFetch({
 *   relay: "https://relay.example/",
 *   gatewayKeys: { url: "https://leader.example/ohttp-keys" },
 *   targets: ["https://leader.example"],
 * });
 * const task = await createTask({ ...setup, uploadFetch });
 */
export async function createObliviousFetch(options: ObliviousOptions): Promise<typeof fetch> {
  await load();
  const client = call(() => new wasm.Client(options));
  return obliviousFetch(client, options);
}
