import type { Store } from "../store/types.js";
type Value = Uint8Array | undefined;
/** Opening a database takes as long as loading the wasm, so the two should overlap. */
export declare function openEarly(store: Store | undefined): void;
/** A store whose calls can be aborted, time out, and fail with `storage`. */
export declare class Records {
    #private;
    constructor(store: Store | undefined, timeoutSeconds: number);
    /** The same store, for work that can do without it. */
    impatient(): Records;
    keys(prefix: string, signal?: AbortSignal): Promise<string[]>;
    get(key: string, signal?: AbortSignal): Promise<Value>;
    /** An abort or a time-out means that nothing was changed: once `change` has run, it is too late. */
    update(key: string, change: (value: Value) => Value, signal?: AbortSignal): Promise<void>;
}
export declare function isSameValue(a: Value, b: Uint8Array): boolean;
export {};
