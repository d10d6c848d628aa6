/** Work that callers who race share: the first starts it, and all get its outcome. */
export declare class Shared<T> {
    #private;
    get isIdle(): boolean;
    run(signal: AbortSignal | undefined, work: (signal: AbortSignal) => Promise<T>): Promise<T>;
}
