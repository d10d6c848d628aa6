/* tslint:disable */
/* eslint-disable */
import type { Incoming, Outgoing } from "../host/http.js";


export class Directory {
    private constructor();
    free(): void;
    [Symbol.dispose](): void;
    /**
     * Stands in for a directory that is not needed.
     */
    static empty(): Directory;
    readonly freshSeconds: number;
}

/**
 * An issuance over HTTP. Freeing it wipes its secrets.
 */
export class Issuance {
    private constructor();
    free(): void;
    [Symbol.dispose](): void;
    /**
     * The value of `Authorization`.
     */
    finish(answer: Incoming): string;
    readonly request: Outgoing;
}

export class Offer {
    private constructor();
    free(): void;
    [Symbol.dispose](): void;
    begin(directory: Directory): Issuance;
    directoryRequest(): Outgoing | undefined;
    readDirectory(answer: Incoming): Directory;
    readonly issuerName: string;
}

export class Policy {
    free(): void;
    [Symbol.dispose](): void;
    constructor(options: any, page_url: any);
    offers(header: any, options: any): Offer[];
}

/**
 * An issuance over the caller's own transport.
 */
export class TokenRequest {
    free(): void;
    [Symbol.dispose](): void;
    finalize(response: any): Uint8Array<ArrayBuffer>;
    constructor(challenge: any);
    readonly body: Uint8Array<ArrayBuffer>;
}

export function parseChallenges(header: any): any;

export type InitInput = RequestInfo | URL | Response | BufferSource | WebAssembly.Module;

export interface InitOutput {
    readonly memory: WebAssembly.Memory;
    readonly __wbg_directory_free: (a: number, b: number) => void;
    readonly __wbg_get_directory_freshSeconds: (a: number) => number;
    readonly __wbg_issuance_free: (a: number, b: number) => void;
    readonly __wbg_offer_free: (a: number, b: number) => void;
    readonly __wbg_policy_free: (a: number, b: number) => void;
    readonly __wbg_tokenrequest_free: (a: number, b: number) => void;
    readonly directory_empty: () => number;
    readonly issuance_finish: (a: number, b: any) => [number, number, number];
    readonly issuance_request: (a: number) => any;
    readonly offer_begin: (a: number, b: number) => [number, number, number];
    readonly offer_directoryRequest: (a: number) => any;
    readonly offer_issuerName: (a: number) => [number, number];
    readonly offer_readDirectory: (a: number, b: any) => [number, number, number];
    readonly parseChallenges: (a: any) => [number, number, number];
    readonly policy_new: (a: any, b: any) => [number, number, number];
    readonly policy_offers: (a: number, b: any, c: any) => [number, number, number, number];
    readonly tokenrequest_body: (a: number) => any;
    readonly tokenrequest_finalize: (a: number, b: any) => [number, number, number];
    readonly tokenrequest_new: (a: any) => [number, number, number];
    readonly __wbindgen_malloc: (a: number, b: number) => number;
    readonly __wbindgen_realloc: (a: number, b: number, c: number, d: number) => number;
    readonly __wbindgen_free: (a: number, b: number, c: number) => void;
    readonly __wbindgen_exn_store: (a: number) => void;
    readonly __externref_table_alloc: () => number;
    readonly __wbindgen_externrefs: WebAssembly.Table;
    readonly __externref_drop_slice: (a: number, b: number) => void;
    readonly __externref_table_dealloc: (a: number) => void;
    readonly __wbindgen_start: () => void;
}

export type SyncInitInput = BufferSource | WebAssembly.Module;

/**
 * Instantiates the given `module`, which can either be bytes or
 * a precompiled `WebAssembly.Module`.
 *
 * @param {{ module: SyncInitInput }} module - Passing `SyncInitInput` directly is deprecated.
 *
 * @returns {InitOutput}
 */
export function initSync(module: { module: SyncInitInput } | SyncInitInput): InitOutput;

/**
 * If `module_or_path` is {RequestInfo} or {URL}, makes a request and
 * for everything else, calls `WebAssembly.instantiate` directly.
 *
 * @param {{ module_or_path: InitInput | Promise<InitInput> }} module_or_path - Passing `InitInput` directly is deprecated.
 *
 * @returns {Promise<InitOutput>}
 */
export default function __wbg_init (module_or_path: { module_or_path: InitInput | Promise<InitInput> } | InitInput | Promise<InitInput>): Promise<InitOutput>;
