import { VeilkitError } from "../error.js";
export function signalOf(options) {
    const signal = options?.signal ?? undefined;
    if (signal !== undefined && typeof signal.throwIfAborted !== "function") {
        throw new VeilkitError("invalidArgument", "signal must be an AbortSignal");
    }
    signal?.throwIfAborted();
    return signal;
}
export function abortable(work, signal) {
    return new Promise((resolve, reject) => {
        const abort = () => reject(signal?.reason);
        if (signal?.aborted)
            abort();
        signal?.addEventListener("abort", abort);
        Promise.resolve(work)
            .then(resolve, reject)
            .finally(() => signal?.removeEventListener("abort", abort));
    });
}
export async function sleep(seconds, signal) {
    let timer;
    const elapsed = new Promise((resolve) => {
        timer = setTimeout(resolve, seconds * 1000);
    });
    await abortable(elapsed, signal).finally(() => clearTimeout(timer));
}
