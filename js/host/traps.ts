import { fromWasm } from "../error.js";

/**
 * Makes a trap in any export an `internal` error that the instance survives. A trap abandons its
 * frames, so the stack pointer is put back, or enough of them would use the stack up.
 */
export function guard(exports: WebAssembly.Exports): WebAssembly.Exports {
  const stack = exports.stack as WebAssembly.Global;
  const guarded = { ...exports };
  for (const [name, exported] of Object.entries(exports)) {
    if (typeof exported !== "function") continue;
    guarded[name] = (...parameters: unknown[]): unknown => {
      const top = stack.value;
      try {
        return exported(...parameters);
      } catch (trap) {
        stack.value = top;
        throw fromWasm(trap);
      }
    };
  }
  return guarded;
}
