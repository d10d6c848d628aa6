import { drive } from "../host/coroutine.js";
import { loader } from "../host/loader.js";
import instantiate, * as wasm from "../wasm/authors.js";
import authorsFile from "../wasm/authors.wasm";
import { verifies } from "./signatures.js";

/** A did:x509, and certificates in DER from the signer's up. */
export interface Author {
  identifier: string;
  chain: Uint8Array[];
}

export const loadAuthors = loader(instantiate, authorsFile);

/** Rejects, with the reason, unless the chain's first certificate may sign as the identifier. */
export async function resolve({ identifier, chain }: Author): Promise<true> {
  await loadAuthors();
  return drive(() => wasm.resolve(identifier, chain), verifies);
}
