/**
 * Lets work take turns: on this object, and with a name also among the origin's tabs and workers,
 * where Web Locks exist. It saves effort. What must hold everywhere rests on the store instead.
 */
export declare class Lock {
    #private;
    constructor(name?: string);
    run<T>(signal: AbortSignal | undefined, work: () => Promise<T>): Promise<T>;
}
