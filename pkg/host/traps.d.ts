/**
 * Makes a trap in any export an `internal` error that the instance survives. A trap abandons its
 * frames, so the stack pointer is put back, or enough of them would use the stack up.
 */
export declare function guard(exports: WebAssembly.Exports): WebAssembly.Exports;
