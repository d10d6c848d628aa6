import type { OwnedBytes } from "../bytes.js";
import type { DapSandbox } from "./dap-types.js";
import type { LedgerSandbox } from "./ledger-types.js";
import type { ObliviousSandbox } from "./oblivious-types.js";
import type { TokenSandbox } from "./tokens-types.js";

/** One of the servers that the sandbox plays. */
export type Party =
  "leader" | "helper" | "collector" | "origin" | "attester" | "issuer" | "ledger" | "relay" | "gateway";

/** "lostRequest" never arrives. "lostAnswer" is acted on. A status is sent in place of acting. */
export type Fault = "lostRequest" | "lostAnswer" | { status: number; retryAfterSeconds?: number };

/** A request as a party saw it. */
export interface Exchange {
  party: Party;
  method: string;
  url: string;
  headers: Record<string, string>;
  body: OwnedBytes;
  status: number;
}

/** Every server that veilkit talks to, in memory. */
export interface Sandbox extends DapSandbox, TokenSandbox, LedgerSandbox, ObliviousSandbox {
  /** Plays every server, on any host. Give it to a client as `fetch`, or serve it over HTTP. */
  readonly fetch: typeof fetch;
  /** The requests that reached a party, oldest first. You may empty it. */
  readonly seen: Exchange[];
  /** Makes the next request to `party` fail. Faults queue up. */
  failNext(party: Party, fault: Fault): void;
}
