import { VeilkitError } from "../error.js";

/** The signal among a call's options. Throws its reason if it has fired. */
export function signalOf(options: { signal?: AbortSignal } | undefined): AbortSignal | undefined {
  const signal = options?.signal ?? undefined;
  if (signal !== undefined && typeof signal.throwIfAborted !== "function") {
    throw new VeilkitError("invalidArgument", "signal must be an AbortSignal");
  }
  signal?.throwIfAborted();
  return signal;
}

/** As `signalOf`, for a call that has no other option. */
export function soleSignal(options: { signal?: AbortSignal } = {}): AbortSignal | undefined {
  const other = Object.entries(Object(options)).find(
    ([name, value]) => name !== "signal" && value !== undefined,
  );
  if (other)
    throw new VeilkitError("invalidArgument", `"${other[0]}" is not known in the options: use signal`);
  return signalOf(options);
}

/** Settles as `work` does, or with the signal's reason as soon as there is one. */
export function abortable<T>(work: T | Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  if (!signal) return Promise.resolve(work);
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener("abort", abort);
    Promise.resolve(work)
      .then(resolve, reject)
      .finally(() => signal.removeEventListener("abort", abort));
  });
}

/** Gives `work` a signal that follows the caller's, and that fires as well if the work fails. */
export async function withController<T>(
  signal: AbortSignal | undefined,
  work: (signal: AbortSignal, abort: (reason: unknown) => void) => Promise<T>,
): Promise<T> {
  signal?.throwIfAborted();
  const controller = new AbortController();
  try {
    // Raced, for work that ignores its signal.
    const working = work(controller.signal, (reason) => controller.abort(reason));
    return await abortable(abortable(working, controller.signal), signal);
  } catch (error) {
    controller.abort(error);
    throw error;
  }
}

/** Like `withController`, and fails with a TimeoutError when the time is up. */
export function withinTime<T>(
  seconds: number,
  signal: AbortSignal | undefined,
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  let timer: number | undefined;
  return withController(signal, (inner, abort) => {
    timer = setTimeout(() => abort(new DOMException(`after ${seconds} s`, "TimeoutError")), seconds * 1000);
    return work(inner);
  }).finally(() => clearTimeout(timer));
}

export async function sleep(seconds: number, signal: AbortSignal | undefined): Promise<void> {
  let timer: number | undefined;
  const elapsed = new Promise((resolve) => {
    timer = setTimeout(resolve, seconds * 1000);
  });
  await abortable(elapsed, signal).finally(() => clearTimeout(timer));
}
