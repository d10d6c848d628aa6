/* tslint:disable */
/* eslint-disable */

import type { Step } from "../dap/delivery.js";
import type { Heard } from "../dap/leader.js";
import type { Report } from "../dap/types.js";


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

export class Delivery {
    private constructor();
    free(): void;
    [Symbol.dispose](): void;
    /**
     * Ends an upload that could not start, as we have opted out of the task.
     */
    abandon(batch: number[]): void;
    conclude(history: Uint8Array | number[]): { fates: [number, 'delivered' | 'refused' | 'givenUp'][]; history?: Uint8Array };
    /**
     * Gives the positions of the reports that have just got through.
     */
    hear(batch: number[], upload: Upload): number[];
    probed(status?: number | null): void;
    /**
     * `encoded` is empty if there is no report to send.
     */
    read(task: Task, position: number, encoded: Uint8Array | number[]): void;
    /**
     * The history to store in place of this one.
     */
    save(batch: number[], history: Uint8Array | number[]): Uint8Array | undefined;
    step(): Step;
}

export class KeyRequest {
    private constructor();
    free(): void;
    [Symbol.dispose](): void;
    nextDelay(answer?: Incoming | null): number | undefined;
    readonly request: Outgoing;
}

export enum Role {
    Leader = 0,
    Helper = 1,
}

export class Task {
    private constructor();
    free(): void;
    [Symbol.dispose](): void;
    static create(options: any): Task;
    /**
     * For the queue's reports in these slots, or else for so many that the caller holds.
     */
    delivery(slots: Uint32Array | number[], history: Uint8Array | number[], is_queue: boolean): Delivery;
    static join(config: any, options: any): Task;
    /**
     * A request that can be done without is not retried.
     */
    keyRequest(role: Role, is_needed: boolean): KeyRequest;
    pinnedKey(role: Role): Uint8Array | undefined;
    prepare(measurement: any, options: any): Unsealed;
    queueCapacity(record_size: number, history: Uint8Array | number[]): number;
    /**
     * The key, and its record if it may be kept.
     */
    readKey(role: Role, incoming: Incoming): { config: Uint8Array; record?: Uint8Array };
    readQueued(record: Uint8Array | number[]): Report | undefined;
    /**
     * A checked copy of a report that the caller kept.
     */
    readReport(given: any): Report;
    /**
     * Takes each aggregator's encoded keys. Its result is a `Report`.
     */
    seal(unsealed: Unsealed, leader: Uint8Array | number[], helper: Uint8Array | number[], has_x_wing: boolean): Coroutine;
    /**
     * Nothing unless the record has a key that this task can use.
     */
    storedKey(record: Uint8Array | number[]): { config: Uint8Array; isInDoubt: boolean } | undefined;
    /**
     * One that is part of a delivery leaves the retries to that.
     */
    upload(reports: Report[], is_in_delivery: boolean): Upload;
    readonly id: string;
    /**
     * Where the store keeps what.
     */
    readonly recordNames: Record<'leaderKey' | 'helperKey' | 'queue' | 'history' | 'pause', string>;
}

/**
 * Holds a measurement, so the glue frees it, and thereby wipes it, as soon as it can.
 */
export class Unsealed {
    private constructor();
    free(): void;
    [Symbol.dispose](): void;
}

/**
 * A request to the Leader, and then what came of it.
 */
export class Upload {
    private constructor();
    free(): void;
    [Symbol.dispose](): void;
    /**
     * Takes the last answer, if one came.
     */
    hear(incoming?: Incoming | null): Heard<unknown>;
    nextDelay(answer?: Incoming | null): number | undefined;
    /**
     * What is to stand in place of an aggregator's `record`, given the Leader's.
     */
    revisedKey(role: Role, record: Uint8Array | number[], leaders: Uint8Array | number[]): Uint8Array | undefined;
    readonly request: Outgoing;
}

/**
 * Why nothing is to be sent now, if the pause lasts.
 */
export function checkPause(record: Uint8Array | number[]): any;

export function decodeTaskConfig(config: any, options: any): any;

export function encodeTaskConfig(config: any): { bytes: Uint8Array<ArrayBuffer>; header: string; taskId: string };

export function queueRecord(report: Uint8Array | number[]): Uint8Array;

export function recordState(record: Uint8Array | number[]): 'current' | 'later' | 'damaged';

export type InitInput = RequestInfo | URL | Response | BufferSource | WebAssembly.Module;

export interface InitOutput {
    readonly memory: WebAssembly.Memory;
    readonly __wbg_coroutine_free: (a: number, b: number) => void;
    readonly __wbg_delivery_free: (a: number, b: number) => void;
    readonly __wbg_keyrequest_free: (a: number, b: number) => void;
    readonly __wbg_task_free: (a: number, b: number) => void;
    readonly __wbg_unsealed_free: (a: number, b: number) => void;
    readonly __wbg_upload_free: (a: number, b: number) => void;
    readonly checkPause: (a: number, b: number) => any;
    readonly coroutine_resume: (a: number, b: any) => [number, number, number];
    readonly decodeTaskConfig: (a: any, b: any) => [number, number, number];
    readonly delivery_abandon: (a: number, b: number, c: number) => void;
    readonly delivery_conclude: (a: number, b: number, c: number) => any;
    readonly delivery_hear: (a: number, b: number, c: number, d: number) => any;
    readonly delivery_probed: (a: number, b: number) => void;
    readonly delivery_read: (a: number, b: number, c: number, d: number, e: number) => void;
    readonly delivery_save: (a: number, b: number, c: number, d: number, e: number) => [number, number];
    readonly delivery_step: (a: number) => [number, number, number];
    readonly encodeTaskConfig: (a: any) => [number, number, number];
    readonly keyrequest_nextDelay: (a: number, b: number) => [number, number, number, number];
    readonly keyrequest_request: (a: number) => any;
    readonly queueRecord: (a: number, b: number) => [number, number];
    readonly recordState: (a: number, b: number) => any;
    readonly task_create: (a: any) => [number, number, number];
    readonly task_delivery: (a: number, b: number, c: number, d: number, e: number, f: number) => number;
    readonly task_id: (a: number) => [number, number];
    readonly task_join: (a: any, b: any) => [number, number, number];
    readonly task_keyRequest: (a: number, b: number, c: number) => number;
    readonly task_pinnedKey: (a: number, b: number) => [number, number];
    readonly task_prepare: (a: number, b: any, c: any) => [number, number, number];
    readonly task_queueCapacity: (a: number, b: number, c: number, d: number) => number;
    readonly task_readKey: (a: number, b: number, c: any) => [number, number, number];
    readonly task_readQueued: (a: number, b: number, c: number) => [number, number, number];
    readonly task_readReport: (a: number, b: any) => [number, number, number];
    readonly task_recordNames: (a: number) => any;
    readonly task_seal: (a: number, b: number, c: number, d: number, e: number, f: number, g: number) => [number, number, number];
    readonly task_storedKey: (a: number, b: number, c: number) => any;
    readonly task_upload: (a: number, b: any, c: number) => [number, number, number];
    readonly upload_hear: (a: number, b: number) => [number, number, number];
    readonly upload_nextDelay: (a: number, b: number) => [number, number, number, number];
    readonly upload_request: (a: number) => any;
    readonly upload_revisedKey: (a: number, b: number, c: number, d: number, e: number, f: number) => [number, number];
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
