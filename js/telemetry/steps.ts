// What src/wasm/telemetry returns.
import type { OwnedBytes } from "../bytes.js";

export type Stored = Uint8Array | undefined;
export type Seal = { kind: "seal"; ticket: bigint; seconds: number; measurement: unknown };
export type Deliver = { kind: "deliver"; queue: number; report: OwnedBytes };
export type Step = Seal | Deliver;

/** What a metric's record becomes, and what was decided on the way. */
export interface Changed<Result = undefined> {
  record: Stored;
  result: Result;
}
