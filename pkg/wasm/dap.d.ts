/* tslint:disable */
/* eslint-disable */
import type { Incoming, Outgoing } from "../host/http.js";


export class Attempts {
    private constructor();
    free(): void;
    [Symbol.dispose](): void;
    /**
     * In seconds.
     */
    nextDelay(answer?: Incoming | null): number | undefined;
    /**
     * Nothing if the upload was accepted. A refusal other than for a stale key is thrown.
     */
    verdict(answer: Incoming): { error: unknown; mayReseal: boolean } | undefined;
}

export class Key {
    free(): void;
    [Symbol.dispose](): void;
    constructor(role: Role, answer: Incoming);
    readonly freshSeconds: number;
}

export enum Role {
    Leader = 0,
    Helper = 1,
}

export class Task {
    free(): void;
    [Symbol.dispose](): void;
    attempts(): Attempts;
    keyRequest(role: Role): Outgoing;
    constructor(options: any);
    pinnedKey(role: Role): Key | undefined;
    prepare(measurement: any, options: any): Unsealed;
    seal(unsealed: Unsealed, leader: Key, helper: Key): { id: string; bytes: Uint8Array<ArrayBuffer> };
    uploadRequest(report: any): Outgoing;
    readonly id: string;
}

/**
 * Holds a measurement, so the glue frees it, and thereby wipes it, as soon as it can.
 */
export class Unsealed {
    private constructor();
    free(): void;
    [Symbol.dispose](): void;
}

export function encodeTaskConfig(config: any): { bytes: Uint8Array<ArrayBuffer>; header: string; taskId: string };

export type InitInput = RequestInfo | URL | Response | BufferSource | WebAssembly.Module;

export interface InitOutput {
    readonly memory: WebAssembly.Memory;
    readonly __wbg_attempts_free: (a: number, b: number) => void;
    readonly __wbg_get_key_freshSeconds: (a: number) => number;
    readonly __wbg_key_free: (a: number, b: number) => void;
    readonly __wbg_task_free: (a: number, b: number) => void;
    readonly __wbg_unsealed_free: (a: number, b: number) => void;
    readonly attempts_nextDelay: (a: number, b: number) => [number, number, number, number];
    readonly attempts_verdict: (a: number, b: any) => [number, number, number];
    readonly encodeTaskConfig: (a: any) => [number, number, number];
    readonly key_new: (a: number, b: any) => [number, number, number];
    readonly task_attempts: (a: number) => number;
    readonly task_id: (a: number) => [number, number];
    readonly task_keyRequest: (a: number, b: number) => any;
    readonly task_new: (a: any) => [number, number, number];
    readonly task_pinnedKey: (a: number, b: number) => number;
    readonly task_prepare: (a: number, b: any, c: any) => [number, number, number];
    readonly task_seal: (a: number, b: number, c: number, d: number) => [number, number, number];
    readonly task_uploadRequest: (a: number, b: any) => [number, number, number];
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
