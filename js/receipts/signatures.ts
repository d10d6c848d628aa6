import type { OwnedBytes } from "../bytes.js";
import { call } from "../error.js";
import { loader } from "../host/loader.js";
import instantiateEcdsa, * as ecdsa from "../wasm/ecdsa.js";
import ecdsaFile from "../wasm/ecdsa.wasm";
import instantiatePortable, * as portable from "../wasm/signatures.js";
import signaturesFile from "../wasm/signatures.wasm";
import { oncePerCertificate } from "./certificates.js";

// These two mirror src/signature/mod.rs.
export interface Key {
  kind: "P-256" | "P-384" | "P-521" | "Ed25519" | "RSA";
  bytes: OwnedBytes;
}

export interface Check {
  key: Key;
  hash?: string;
  /** For RSA, this says PSS. Without it, the scheme is PKCS #1 v1.5. */
  saltLength?: number;
  message: OwnedBytes;
  signature: OwnedBytes;
  /** Only for a check that is worth remembering. */
  cacheKey?: string;
}

const UNCOMPRESSED_POINT = 4;
const MAX_IMPORTED_KEYS = 256;

export const loadEcdsa = loader(instantiateEcdsa, ecdsaFile);
export const loadPortable = loader(instantiatePortable, signaturesFile);

/** Importing a key can take as long as verifying with it. */
const imported = new Map<string, CryptoKey>();

export async function checkPoint(key: Key): Promise<Uint8Array | undefined> {
  if (key.bytes[0] === UNCOMPRESSED_POINT && (await importKey(key))) return key.bytes;
  await loadPortable();
  return call(() => portable.uncompress(key.kind, key.bytes));
}

export async function verifies(check: Check): Promise<boolean> {
  const { key, hash, saltLength, message, signature } = check;
  if (!hash && key.kind !== "Ed25519") {
    await loadEcdsa();
    return call(() => ecdsa.verifyDigest(key.kind, key.bytes, message, signature));
  }
  const native = await importKey(key, hash, saltLength);
  if (native) {
    const algorithm = { name: native.algorithm.name, hash, saltLength };
    // Some browsers throw, where others say no, at a signature of the wrong length.
    return oncePerCertificate(check.cacheKey, () =>
      crypto.subtle.verify(algorithm, native, signature, message).catch(() => false),
    );
  }
  await loadPortable();
  return call(() =>
    portable.verifySignature(key.kind, key.bytes, hash ?? "", saltLength, message, signature),
  );
}

/** Nothing where WebCrypto is missing, lacks the scheme, or refuses the key. */
async function importKey(
  { kind, bytes }: Key,
  hash?: string,
  saltLength?: number,
): Promise<CryptoKey | undefined> {
  const isRsa = kind === "RSA";
  const scheme = !isRsa ? kind : saltLength === undefined ? "RSASSA-PKCS1-v1_5" : "RSA-PSS";
  const name = `${scheme} ${isRsa && hash} ${bytes.join()}`;
  const algorithm = kind.startsWith("P-") ? { name: "ECDSA", namedCurve: kind } : { name: scheme, hash };
  const key =
    imported.get(name) ??
    (await globalThis.crypto?.subtle
      ?.importKey(isRsa ? "spki" : "raw", bytes, algorithm, false, ["verify"])
      .catch(() => undefined));
  if (imported.size >= MAX_IMPORTED_KEYS) imported.clear();
  if (key) imported.set(name, key);
  return key;
}
