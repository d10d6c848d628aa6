/* tslint:disable */
/* eslint-disable */
import type { Incoming, Outgoing } from "../host/http.js";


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

export function inspect(file: any, options: any): any;

export function verifyReceipt(receipt: any, options: any): Coroutine;

export function verifyStatement(statement: any, options: any): Coroutine;

export type InitInput = RequestInfo | URL | Response | BufferSource | WebAssembly.Module;

export interface InitOutput {
    readonly memory: WebAssembly.Memory;
    readonly __wbg_coroutine_free: (a: number, b: number) => void;
    readonly coroutine_resume: (a: number, b: any) => [number, number, number];
    readonly inspect: (a: any, b: any) => [number, number, number];
    readonly verifyReceipt: (a: any, b: any) => number;
    readonly verifyStatement: (a: any, b: any) => number;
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
