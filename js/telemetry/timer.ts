import { checkOptions, logError } from "../background.js";
import { errorsOf } from "./errors.js";
import type { Telemetry } from "./types.js";

/** A timer stands still while the device sleeps, and does not follow the clock. So it is kept short. */
const MAX_WAIT_MILLISECONDS = 60_000;

export function startTimer(tick: Telemetry["tick"], options: Parameters<Telemetry["start"]>[0]): () => void {
  const { onError = logError } = options ?? {};
  checkOptions({ ...options, onError }, ["onError"], []);
  const controller = new AbortController();
  const { signal } = controller;
  let timer: number | undefined;

  async function run(): Promise<void> {
    let [wait, errors] = [MAX_WAIT_MILLISECONDS, [] as unknown[]];
    try {
      const ticked = await tick({ signal });
      [wait, errors] = [Math.min(wait, ticked.nextAt.getTime() - Date.now()), errorsOf(ticked)];
    } catch (error) {
      errors = [error];
    }
    if (signal.aborted) return;
    timer = setTimeout(run, Math.max(wait, 0));
    for (const error of errors) onError(error);
  }

  void run();
  return () => {
    controller.abort();
    clearTimeout(timer);
  };
}
