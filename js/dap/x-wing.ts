// The post-quantum KEM: WebCrypto's where it has one, and else that of a further wasm file.
import type { OwnedBytes } from "../bytes.js";
import { call } from "../error.js";
import { loader } from "../host/loader.js";
import instantiate, * as portable from "../wasm/xwing.js";
import xWingFile from "../wasm/xwing.wasm";

/** From "Modern Algorithms in the Web Cryptography API". */
interface Encapsulating {
  importKey(
    format: string,
    key: OwnedBytes,
    name: string,
    extractable: true,
    uses: string[],
  ): Promise<CryptoKey>;
  encapsulateBits(name: string, key: CryptoKey): Promise<Record<"ciphertext" | "sharedKey", ArrayBuffer>>;
}

export const X_WING = 0x647a;
const NAME = "MLKEM768-X25519";

export const loadXWing = loader(instantiate, xWingFile);

/** The ciphertext and the shared secret, or nothing if `recipient` is no key. */
export async function encapsulate(recipient: OwnedBytes): Promise<Uint8Array[] | undefined> {
  try {
    const subtle = crypto.subtle as unknown as Encapsulating;
    const key = await subtle.importKey("raw-public", recipient, NAME, true, ["encapsulateBits"]);
    const { ciphertext, sharedKey } = await subtle.encapsulateBits(NAME, key);
    return [new Uint8Array(ciphertext), new Uint8Array(sharedKey)];
  } catch {
    await loadXWing();
    return call(() => portable.encapsulate(recipient));
  }
}
