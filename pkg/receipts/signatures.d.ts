import type { OwnedBytes } from "../bytes.js";
export interface Key {
    kind: "P-256" | "P-384" | "P-521" | "Ed25519" | "RSA-PSS";
    bytes: OwnedBytes;
}
export interface Check {
    key: Key;
    hash?: string;
    message: OwnedBytes;
    signature: OwnedBytes;
}
export declare const loadEcdsa: (source?: import("../host/types.js").WasmSource) => Promise<void>;
export declare const loadPortable: (source?: import("../host/types.js").WasmSource) => Promise<void>;
export declare function checkPoint(key: Key): Promise<Uint8Array | undefined>;
export declare function verifies({ key, hash, message, signature }: Check): Promise<boolean>;
