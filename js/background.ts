// For work that goes on by itself, on a timer or on a browser's events.
import { VeilkitError } from "./error.js";

/** Refuses unknown options, and anything but a function for those that are named in `functions`. */
export function checkOptions(options: object, functions: [string, ...string[]], others: string[]): void {
  const given: Record<string, unknown> = { ...options };
  for (const name of new Set([functions[0], ...Object.keys(given)])) {
    if (given[name] === undefined && name !== functions[0]) continue;
    if (functions.includes(name) ? typeof given[name] === "function" : others.includes(name)) continue;
    const known = [...functions, ...others].join(", ");
    const fault = functions.includes(name) ? "must be a function" : `is not a known option: use ${known}`;
    throw new VeilkitError("invalidArgument", `${name} ${fault}`);
  }
}

/** Work in the background has no caller to reject. */
export function logError(error: unknown): void {
  console.warn("veilkit:", error);
}
