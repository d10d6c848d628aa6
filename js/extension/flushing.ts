import { checkOptions, logError } from "../background.js";
import type { Flushed, Task } from "../dap/types.js";
import { VeilkitError } from "../error.js";
import { requireApi } from "./permissions.js";

type Flushable = Pick<Task, "id" | "flush">;

/** What `keepFlushing` takes. */
export interface FlushOptions {
  /** Opens the tasks whose queues are to be sent. Give none while the user has not opted in. */
  tasks: () => readonly Flushable[] | Promise<readonly Flushable[]>;
  /** From 60 on. Default 900. */
  everySeconds?: number;
  /** Told what became of a task's queue, the dropped reports included. Default: log those. */
  onFlush?: (flushed: Flushed, taskId: string) => void;
  /** Told when `tasks` or a flush rejects. Default: log it. */
  onError?: (error: unknown) => void;
}

const ALARM = "veilkit/flush";
/** Chromium stretches shorter periods. */
const MIN_SECONDS = 60;

/**
 * Flushes queued reports whenever the background script starts, and on an alarm that wakes it.
 * Call it once, at that script's top level: only listeners that are added there can wake it.
 *
 * @example
 * keepFlushing({ tasks: async () => ((await hasOptedIn()) ? [await createTask(setup)] : []) });
 */
export function keepFlushing(options: FlushOptions): void {
  checkOptions(options, ["tasks", "onFlush", "onError"], ["everySeconds"]);
  const { tasks, everySeconds = 900, onFlush = logDropped, onError = logError } = options;
  if (!Number.isSafeInteger(everySeconds) || everySeconds < MIN_SECONDS) {
    throw new VeilkitError("invalidArgument", `everySeconds must be an integer from ${MIN_SECONDS} on`);
  }
  requireApi("alarms");

  const flushOne = async (task: Flushable): Promise<void> => onFlush(await task.flush(), task.id);
  const flushAll = async (): Promise<void> => {
    await Promise.all((await tasks()).map((task) => flushOne(task).catch(onError)));
  };
  const flush = (): void => void flushAll().catch(onError);

  chrome.alarms.onAlarm.addListener(({ name }) => {
    if (name === ALARM) flush();
  });
  // Listening is what has the browser start the script. The flush below does the rest.
  chrome.runtime.onStartup.addListener(() => {});
  schedule(everySeconds / 60).catch(onError);
  flush();
}

/** An alarm that was set anew at each start might never come. */
async function schedule(periodInMinutes: number): Promise<void> {
  if ((await chrome.alarms.get(ALARM))?.periodInMinutes === periodInMinutes) return;
  await chrome.alarms.create(ALARM, { periodInMinutes });
}

function logDropped({ dropped }: Flushed): void {
  for (const { error } of dropped) logError(error);
}
