/* tslint:disable */
/* eslint-disable */
import type { Incoming, Outgoing } from "../host/http.js";


export class Client {
    free(): void;
    [Symbol.dispose](): void;
    /**
     * Its result is an `Outcome` of `js/ohttp/exchange.ts`.
     */
    exchange(message: Message, keys: Uint8Array | number[]): Coroutine;
    keySource(): { pinned: Uint8Array } | { request: Outgoing; recordName: string };
    constructor(options: any);
    /**
     * Checks and encodes a request that has the members of an `Outgoing`.
     */
    prepare(request: any): Message;
}

/**
 * Work that `js/host/coroutine.ts` drives.
 */
export class Coroutine {
    private constructor();
    free(): void;
    [Symbol.dispose](): void;
    /**
     * Must not be called again once it has given a result or an error.
     */
    resume(answers: Array<any>): { questions?: any[]; result?: any };
}

/**
 * A request that may be sent. The glue frees it, and thereby wipes it, as soon as it can.
 */
export class Message {
    private constructor();
    free(): void;
    [Symbol.dispose](): void;
}

/**
 * The record that is to stand once the gateway may have withdrawn the keys `used`.
 */
export function planRefresh(record: Uint8Array | number[], used: Uint8Array | number[]): Uint8Array | undefined;

/**
 * The record that is to stand once a request for keys has failed.
 */
export function postponeRefresh(record: Uint8Array | number[]): Uint8Array | undefined;

export function readKeys(answer: Incoming): { list: Uint8Array; record: Uint8Array };

export function recordState(record: Uint8Array | number[]): 'current' | 'later' | 'damaged';

/**
 * The list in a record, unless keys must be fetched first.
 */
export function usableKeys(record: Uint8Array | number[]): Uint8Array | undefined;

export type InitInput = RequestInfo | URL | Response | BufferSource | WebAssembly.Module;

export interface InitOutput {
    readonly memory: WebAssembly.Memory;
    readonly __wbg_client_free: (a: number, b: number) => void;
    readonly __wbg_coroutine_free: (a: number, b: number) => void;
    readonly __wbg_message_free: (a: number, b: number) => void;
    readonly client_exchange: (a: number, b: number, c: number, d: number) => [number, number, number];
    readonly client_keySource: (a: number) => any;
    readonly client_new: (a: any) => [number, number, number];
    readonly client_prepare: (a: number, b: any) => [number, number, number];
    readonly coroutine_resume: (a: number, b: any) => [number, number, number];
    readonly planRefresh: (a: number, b: number, c: number, d: number) => [number, number, number, number];
    readonly postponeRefresh: (a: number, b: number) => [number, number, number, number];
    readonly readKeys: (a: any) => [number, number, number];
    readonly recordState: (a: number, b: number) => any;
    readonly usableKeys: (a: number, b: number) => [number, number];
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
