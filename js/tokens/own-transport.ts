import { call } from "../error.js";
import * as wasm from "../wasm/tokens.js";
import type { Challenge, TokenRequest } from "./types.js";

/** A request for one token of type 1 or 2, which the caller sends. */
export function plainRequest(challenge: Challenge): TokenRequest {
  const request = call(() => new wasm.TokenRequest(challenge));
  return { body: request.body, finalize: async (response) => call(() => request.finalize(response)) };
}
