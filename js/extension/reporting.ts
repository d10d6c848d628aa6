import { checkOptions, logError } from "../background.js";
import { errorsOf } from "../telemetry/errors.js";
import type { Telemetry } from "../telemetry/types.js";
import { requireApi } from "./permissions.js";

type Scheduled = Pick<Telemetry, "tick" | "nextAt">;

/** What `keepReporting` takes. */
export interface ReportingOptions {
  /** Opens the telemetry, whether or not the user has consented. */
  telemetry: () => Scheduled | Promise<Scheduled>;
  /** Told when `telemetry` or a tick rejects, and of each report that failed or was dropped. Default: log it. */
  onError?: (error: unknown) => void;
}

const ALARM = "veilkit/report";
/**
 * The alarm repeats, so that it outlives a script that fails or is stopped in a tick. Otherwise the
 * next event would set it again, and a report would follow that event.
 */
const REPEAT_MINUTES = 5;

/**
 * Calls `tick` from an alarm, and never because the script was woken. Call it once, at the
 * background script's top level: only listeners that are added there can wake it.
 *
 * @example
 * keepReporting({ telemetry: () => createTelemetry({ metrics, periodSeconds: 86_400, consent }) });
 */
export function keepReporting(options: ReportingOptions): void {
  checkOptions(options, ["telemetry", "onError"], []);
  const { telemetry, onError = logError } = options;
  requireApi("alarms");

  async function report(): Promise<void> {
    const ticked = await (await telemetry()).tick();
    await setAlarm(ticked.nextAt);
    for (const error of errorsOf(ticked)) onError(error);
  }

  async function followSchedule(): Promise<void> {
    await setAlarm(await (await telemetry()).nextAt());
  }

  async function restoreAlarm(): Promise<void> {
    if (await chrome.alarms.get(ALARM)) return;
    await chrome.alarms.create(ALARM, { periodInMinutes: REPEAT_MINUTES });
    await followSchedule();
  }

  chrome.alarms.onAlarm.addListener(({ name }) => {
    if (name === ALARM) report().catch(onError);
  });
  // These come whatever the user does. The browser may have dropped the alarm, or the clock moved.
  for (const event of [chrome.runtime.onStartup, chrome.runtime.onInstalled]) {
    event.addListener(() => void followSchedule().catch(onError));
  }
  restoreAlarm().catch(onError);
}

async function setAlarm(time: Date): Promise<void> {
  // Not in the past, which a browser may take as no time at all.
  const when = Math.max(time.getTime(), Date.now() + 1000);
  await chrome.alarms.create(ALARM, { when, periodInMinutes: REPEAT_MINUTES });
}
