import { call } from "../error.js";
import * as wasm from "../wasm/sandbox.js";

/** The wasm must be loaded. It takes seconds, so it serves only where WebCrypto is missing, as on plain HTTP. */
export async function generateIssuerKey(modulusLength = 2048): Promise<Uint8Array> {
  if (!globalThis.crypto?.subtle) return call(() => wasm.generateIssuerKey(modulusLength));
  const publicExponent = new Uint8Array([1, 0, 1]);
  const algorithm = { name: "RSA-PSS", hash: "SHA-384", modulusLength, publicExponent };
  const { privateKey } = await crypto.subtle.generateKey(algorithm, true, ["sign"]);
  return new Uint8Array(await crypto.subtle.exportKey("pkcs8", privateKey));
}
