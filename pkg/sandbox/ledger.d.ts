import type { Ledger, LedgerOptions } from "./types.js";
export declare function createLedger(options?: LedgerOptions): Ledger;
