import { loader } from "./host/loader.js";
import type { WasmSource } from "./host/types.js";
import { openTelemetry } from "./telemetry/telemetry.js";
import type { Metrics, Telemetry, TelemetryOptions } from "./telemetry/types.js";
import instantiate from "./wasm/telemetry.js";
import telemetryFile from "./wasm/telemetry.wasm";

export { type ErrorCode, VeilkitError } from "./error.js";
export type { Store } from "./store/types.js";
export type * from "./telemetry/types.js";

const load = loader(instantiate, telemetryFile);

/** Optional: load the wasm now, or from somewhere other than beside this script. */
export const init: (source?: WasmSource) => Promise<void> = load;

/**
 * Opens metrics whose sending does not show what happened: each sends one report in each period, at
 * a random moment, with what was recorded or else with its cover. Call it when your app starts.
 *
 * @example
 * const telemetry = await createTelemetry({
 *   metrics: { usedSearch: { task: await createTask(setup), cover: false, combine: "sum" } },
 *   periodSeconds: 86_400,
 *   consent: () => localStorage.getItem("telemetry") === "on",
 * });
 * telemetry.start();
 * await telemetry.record("usedSearch", true);
 */
export async function createTelemetry<M extends Metrics>(
  options: TelemetryOptions<M>,
): Promise<Telemetry<M>> {
  await load();
  return openTelemetry(options);
}
