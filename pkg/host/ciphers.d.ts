import type { OwnedBytes } from "../bytes.js";
interface Agreement {
    asks: "agree";
    kem: number;
    recipient: OwnedBytes;
}
interface Encryption extends Record<"key" | "nonce" | "aad" | "data", OwnedBytes> {
    asks: "encrypt" | "decrypt";
    aead: number;
}
export type CipherQuestion = Agreement | Encryption;
export declare const loadCiphers: (source?: import("./types.js").WasmSource) => Promise<void>;
export declare function answerCipher(question: CipherQuestion): Promise<unknown>;
export {};
