/* tslint:disable */
/* eslint-disable */

import type { Changed, Step } from "../telemetry/steps.js";


import type { Incoming, Outgoing } from "../host/http.js";


export class Metric {
    private constructor();
    free(): void;
    [Symbol.dispose](): void;
    commit(stored: Uint8Array | number[] | null | undefined, ticket: bigint, report: Uint8Array | number[]): Changed;
    static create(options: any, name: string, vdaf: any): Metric;
    erase(stored: Uint8Array | number[] | null | undefined, keeps_cap: boolean): Changed;
    /**
     * In seconds since the Unix epoch.
     */
    nextConsentCheck(): number;
    nextStep(stored?: Uint8Array | number[] | null): Changed<Step | undefined>;
    noteDelivered(stored?: Uint8Array | number[] | null): Changed;
    noteQueued(stored: Uint8Array | number[] | null | undefined, report: Uint8Array | number[]): Changed;
    /**
     * Its result is in seconds since the Unix epoch.
     */
    plan(stored?: Uint8Array | number[] | null): Changed<number>;
    /**
     * A copy of a measurement, for `record`.
     */
    read(measurement: any): Uint8Array;
    record(stored: Uint8Array | number[] | null | undefined, value: Uint8Array | number[]): Changed;
    withdraw(stored?: Uint8Array | number[] | null): Changed;
}

/**
 * Reads the options of `erase`.
 */
export function keepsCap(options: any): boolean;

/**
 * Checks what `createTelemetry` takes, as far as that needs no task, and gives the metrics' names.
 */
export function metricNames(options: any): string[];

export type InitInput = RequestInfo | URL | Response | BufferSource | WebAssembly.Module;

export interface InitOutput {
    readonly memory: WebAssembly.Memory;
    readonly __wbg_metric_free: (a: number, b: number) => void;
    readonly keepsCap: (a: any) => [number, number, number];
    readonly metricNames: (a: any) => [number, number, number, number];
    readonly metric_commit: (a: number, b: number, c: number, d: bigint, e: number, f: number) => [number, number, number];
    readonly metric_create: (a: any, b: number, c: number, d: any) => [number, number, number];
    readonly metric_erase: (a: number, b: number, c: number, d: number) => [number, number, number];
    readonly metric_nextConsentCheck: (a: number) => any;
    readonly metric_nextStep: (a: number, b: number, c: number) => [number, number, number];
    readonly metric_noteDelivered: (a: number, b: number, c: number) => [number, number, number];
    readonly metric_noteQueued: (a: number, b: number, c: number, d: number, e: number) => [number, number, number];
    readonly metric_plan: (a: number, b: number, c: number) => [number, number, number];
    readonly metric_read: (a: number, b: any) => [number, number, number];
    readonly metric_record: (a: number, b: number, c: number, d: number, e: number) => [number, number, number];
    readonly metric_withdraw: (a: number, b: number, c: number) => [number, number, number];
    readonly __wbindgen_malloc: (a: number, b: number) => number;
    readonly __wbindgen_realloc: (a: number, b: number, c: number, d: number) => number;
    readonly __wbindgen_free: (a: number, b: number, c: number) => void;
    readonly __wbindgen_exn_store: (a: number) => void;
    readonly __externref_table_alloc: () => number;
    readonly __wbindgen_externrefs: WebAssembly.Table;
    readonly __externref_table_dealloc: (a: number) => void;
    readonly __externref_drop_slice: (a: number, b: number) => void;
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
