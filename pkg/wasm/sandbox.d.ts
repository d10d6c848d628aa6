/* tslint:disable */
/* eslint-disable */
import type { Incoming, Outgoing } from "../host/http.js";


export class Gateway {
    free(): void;
    [Symbol.dispose](): void;
    keys(): Uint8Array;
    constructor();
    open(request: Uint8Array | number[]): Opened;
    rotate(): void;
}

/**
 * A ledger of its own.
 */
export class Ledger {
    free(): void;
    [Symbol.dispose](): void;
    append(claim_digest: Uint8Array | number[], transaction_hash?: Uint8Array | number[] | null, evidence?: string | null): number;
    authorId(): string | undefined;
    authorKeys(): any;
    certificate(): string;
    jsonReceipt(entry: any): any;
    keys(): any;
    constructor(setup: any);
    receipt(proofs: any): Uint8Array;
    recover(): void;
    register(payload: Uint8Array | number[]): Uint8Array;
    root(): string;
    size(): number;
}

export class Opened {
    private constructor();
    free(): void;
    [Symbol.dispose](): void;
    request(): Required<Outgoing>;
    seal(response: Incoming): Uint8Array;
}

export class Servers {
    free(): void;
    [Symbol.dispose](): void;
    closeHour(task_id: string, time: any): void;
    /**
     * `head` is a [`Request`] without its body.
     */
    handle(head: any, body: Uint8Array | number[]): Omit<Incoming, 'url'> & { body: BufferSource };
    /**
     * `issuer_key` is an RSA key in PKCS #8. WebCrypto makes one far sooner than wasm would.
     */
    constructor(issuer_name: string, issuer_key: Uint8Array | number[]);
    rotateAggregatorKeys(is_graceful: boolean): void;
    rotateTokenKeys(issuer_key: Uint8Array | number[]): void;
    setLeader(settings: any): void;
}

/**
 * An RSA key in PKCS #8, for where there is no WebCrypto to make one.
 */
export function generateIssuerKey(bits: number): Uint8Array;

/**
 * The body of a request to the collector. `JSON.stringify` refuses a bigint.
 */
export function jsonBody(value: any): string;

export type InitInput = RequestInfo | URL | Response | BufferSource | WebAssembly.Module;

export interface InitOutput {
    readonly memory: WebAssembly.Memory;
    readonly __wbg_gateway_free: (a: number, b: number) => void;
    readonly __wbg_ledger_free: (a: number, b: number) => void;
    readonly __wbg_opened_free: (a: number, b: number) => void;
    readonly __wbg_servers_free: (a: number, b: number) => void;
    readonly gateway_keys: (a: number) => [number, number, number, number];
    readonly gateway_new: () => [number, number, number];
    readonly gateway_open: (a: number, b: number, c: number) => [number, number, number];
    readonly gateway_rotate: (a: number) => [number, number];
    readonly generateIssuerKey: (a: number) => [number, number, number, number];
    readonly jsonBody: (a: any) => [number, number, number, number];
    readonly ledger_append: (a: number, b: number, c: number, d: number, e: number, f: number, g: number) => number;
    readonly ledger_authorId: (a: number) => [number, number, number, number];
    readonly ledger_authorKeys: (a: number) => [number, number, number];
    readonly ledger_certificate: (a: number) => [number, number, number, number];
    readonly ledger_jsonReceipt: (a: number, b: any) => [number, number, number];
    readonly ledger_keys: (a: number) => [number, number, number];
    readonly ledger_new: (a: any) => [number, number, number];
    readonly ledger_receipt: (a: number, b: any) => [number, number, number, number];
    readonly ledger_recover: (a: number) => [number, number];
    readonly ledger_register: (a: number, b: number, c: number) => [number, number, number, number];
    readonly ledger_root: (a: number) => [number, number];
    readonly ledger_size: (a: number) => number;
    readonly opened_request: (a: number) => [number, number, number];
    readonly opened_seal: (a: number, b: any) => [number, number, number, number];
    readonly servers_closeHour: (a: number, b: number, c: number, d: any) => [number, number];
    readonly servers_handle: (a: number, b: any, c: number, d: number) => [number, number, number];
    readonly servers_new: (a: number, b: number, c: number, d: number) => [number, number, number];
    readonly servers_rotateAggregatorKeys: (a: number, b: number) => [number, number];
    readonly servers_rotateTokenKeys: (a: number, b: number, c: number) => [number, number];
    readonly servers_setLeader: (a: number, b: any) => [number, number];
    readonly __wbindgen_malloc: (a: number, b: number) => number;
    readonly __wbindgen_realloc: (a: number, b: number, c: number, d: number) => number;
    readonly __wbindgen_free: (a: number, b: number, c: number) => void;
    readonly __wbindgen_exn_store: (a: number) => void;
    readonly __externref_table_alloc: () => number;
    readonly __wbindgen_externrefs: WebAssembly.Table;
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
