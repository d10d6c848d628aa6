// HPKE's curves and ciphers: WebCrypto's where it has them, and else those of a further wasm file.
import type { OwnedBytes } from "../bytes.js";
import { call } from "../error.js";
import instantiate, * as portable from "../wasm/ciphers.js";
import ciphersFile from "../wasm/ciphers.wasm";
import { loader } from "./loader.js";

// These two mirror src/wasm/platform/ciphers.rs.
interface Agreement {
  asks: "agree";
  algorithm: number;
  inputs: [recipient: OwnedBytes];
}

interface Encryption {
  asks: "encrypt" | "decrypt";
  algorithm: number;
  inputs: [key: OwnedBytes, nonce: OwnedBytes, aad: OwnedBytes, data: OwnedBytes];
}

export type CipherQuestion = Agreement | Encryption;

/** The answer to an `Agreement` whose KEM would not load. `undefined` would blame the key. */
export const KEM_UNAVAILABLE = null;

const [X25519, CHACHA20_POLY1305] = [0x20, 3];
/** How WebCrypto refuses a point that is not on the curve, or has a small order. */
const BAD_KEY = ["DataError", "OperationError"];

/** Public keys by their bytes, whose length tells the curve. */
const recipients = new Map<string, Promise<CryptoKey>>();
const MOST_RECIPIENTS = 16;

export const loadCiphers = loader(instantiate, ciphersFile);

export function answerCipher(question: CipherQuestion): Promise<unknown> {
  if (question.asks === "agree") return agree(question);
  return apply(question).finally(() => {
    for (const input of question.inputs) input.fill(0);
  });
}

/** Some runtimes make X25519 keys and cannot derive. A key that is bad fails in the wasm too. */
async function agree({ algorithm: kem, inputs: [recipient] }: Agreement): Promise<Uint8Array[] | undefined> {
  const curve = kem === X25519 ? { name: "X25519" } : { name: "ECDH", namedCurve: "P-256" };
  try {
    // Twice, as WebKit fails now and then to make a key. An import that failed is made anew.
    return await agreeInWebCrypto(curve, recipient).catch(() => {
      recipients.clear();
      return agreeInWebCrypto(curve, recipient);
    });
  } catch (failure) {
    try {
      await loadCiphers();
    } catch (error) {
      // An app that does not serve that file must still hear that the key is at fault.
      if (!BAD_KEY.includes((failure as Error).name)) throw error;
      return undefined;
    }
    return call(() => portable.agree(kem, recipient));
  }
}

async function agreeInWebCrypto(curve: Algorithm, recipient: OwnedBytes): Promise<Uint8Array[]> {
  const { subtle } = crypto;
  const own = (await subtle.generateKey(curve, false, ["deriveBits"])) as CryptoKeyPair;
  const derive = (key: CryptoKey): Promise<ArrayBuffer> =>
    subtle.deriveBits({ ...curve, public: key }, own.privateKey, 256);
  const both = await Promise.all([
    subtle.exportKey("raw", own.publicKey),
    imported(recipient, curve).then(derive),
  ]);
  return both.map((buffer) => new Uint8Array(buffer));
}

function imported(recipient: OwnedBytes, curve: Algorithm): Promise<CryptoKey> {
  const name = recipient.join();
  const key = recipients.get(name) ?? crypto.subtle.importKey("raw", recipient, curve, true, []);
  if (recipients.size > MOST_RECIPIENTS) recipients.clear();
  recipients.set(name, key);
  return key;
}

async function apply({
  asks,
  algorithm: aead,
  inputs: [key, nonce, aad, data],
}: Encryption): Promise<unknown> {
  const subtle = globalThis.crypto?.subtle;
  if (!subtle || aead === CHACHA20_POLY1305) {
    await loadCiphers();
    return call(() => portable.apply(asks === "encrypt", aead, key, nonce, aad, data));
  }
  const algorithm = { name: "AES-GCM", iv: nonce, additionalData: aad };
  return subtle
    .importKey("raw", key, algorithm, false, [asks])
    .then(async (imported) => new Uint8Array(await subtle[asks](algorithm, imported, data)))
    .catch(() => undefined);
}
