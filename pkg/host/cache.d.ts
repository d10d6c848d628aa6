import type { Records } from "./records.js";
/** What the wasm made of an answer. */
interface Fetched {
    readonly freshSeconds: number;
    /** What to store, if it may be kept. */
    readonly record?: Uint8Array | undefined;
}
/** Where one value comes from. */
export interface Source<T> {
    /** The name of its record. */
    name: string;
    /** Nothing if the record is stale, or holds no value. */
    fromRecord(record: Uint8Array): T | undefined;
    /** "reload" goes past the browser's own cache too. */
    fetch(options: {
        cache: RequestCache;
        signal: AbortSignal;
    }): Promise<T>;
}
/** What either entry point's wasm knows of records. */
interface RecordFormat {
    recordState(record: Uint8Array): string;
    forgottenRecord(): Uint8Array;
}
/** One fetched value, kept in memory and in the store while it is fresh. The store may fail. */
export declare class Cached<T extends Fetched> {
    #private;
    constructor(source: Source<T>, records: Records, format: RecordFormat);
    get(signal: AbortSignal | undefined): Promise<T>;
    /** The value may be out of date, so the next one comes from the server itself. */
    forget(): Promise<void>;
}
export {};
