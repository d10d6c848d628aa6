/** Whose fault a failure is. docs/errors.md has the cure for each. */
export type ErrorCode =
  | "invalidArgument"
  | "malformed"
  | "unsupported"
  | "tooLarge"
  | "network"
  | "rejected"
  | "rateLimited"
  | "policy"
  | "forbiddenHeader"
  | "unknownKey"
  | "verificationFailed"
  | "claimMismatch"
  | "storage"
  | "internal";

interface Details {
  status?: number;
  problem?: string;
  retryAfterSeconds?: number;
  response?: Response;
  cause?: unknown;
}

/** One class for all entry points. The message names the cause and, where there is one, the cure. */
export class VeilkitError extends Error {
  override readonly name = "VeilkitError";
  /** Whose fault it is. Programs should go by this, and not by the message. */
  readonly code: ErrorCode;
  /** The HTTP status of a server's refusal. */
  declare readonly status?: number;
  /** The last part of a DAP problem type, such as "outdatedConfig". */
  declare readonly problem?: string;
  /** How long an aggregator or issuer has asked to be left alone, from its `Retry-After`. */
  declare readonly retryAfterSeconds?: number;
  /** When `client.fetch` could not get a token: the origin's 401, unread, as it may offer another way in. */
  declare readonly response?: Response;

  constructor(code: ErrorCode, message: string, details: Details = {}) {
    super(message, "cause" in details ? { cause: details.cause } : {});
    this.code = code;
    for (const name of ["status", "problem", "retryAfterSeconds", "response"] as const) {
      if (details[name] !== undefined) Object.assign(this, { [name]: details[name] });
    }
  }
}

// To spare a page without a bundler one round trip, each of its scripts has this module inside.
// They all use the class of the one that came first.
const SHARED = Symbol.for("veilkit.VeilkitError");
// @ts-expect-error: JavaScript lets a class's name be bound again.
// biome-ignore lint/suspicious/noClassAssign: the name must stay both the class and its type.
VeilkitError = Reflect.get(globalThis, SHARED) ?? VeilkitError;
Reflect.defineProperty(globalThis, SHARED, { value: VeilkitError });

export function hasCode(error: unknown, ...codes: ErrorCode[]): error is VeilkitError {
  return error instanceof VeilkitError && codes.includes(error.code);
}

/** Calls into the wasm, and lets nothing but a VeilkitError out. */
export function call<T>(wasm: () => T): T {
  try {
    return wasm();
  } catch (thrown) {
    throw fromWasm(thrown);
  }
}

/** The wasm reports a failure as a plain object. An Error is a trap or a fault in the bindings. */
export function fromWasm(thrown: unknown): VeilkitError {
  if (thrown instanceof VeilkitError) return thrown;
  if (thrown instanceof Object && Object.getPrototypeOf(thrown) === Object.prototype) {
    const { code, message, ...details } = thrown as { code: ErrorCode; message: string } & Details;
    return new VeilkitError(code, message, details);
  }
  return new VeilkitError("internal", `a bug in veilkit: ${thrown}`, { cause: thrown });
}
