// Orders: batches, tokens of types 5, 0xF91A and 0xDA7A, and all that veilkit/tokens/type2 asks for.
import type { OwnedBytes } from "../bytes.js";
import { call } from "../error.js";
import { drive, wipeLists } from "../host/coroutine.js";
import type { Incoming } from "../host/http.js";
import type * as batches from "../wasm/batches.js";
import * as wasm from "../wasm/tokens.js";
import type { Issuance } from "./issuer.js";
import type { TokenRequest } from "./types.js";

type Signal = AbortSignal | undefined;

/** How long the work may hold the thread before the page gets a turn. */
const SLICE_MILLISECONDS = 4;

/** Starts to blind the tokens of an order, in whichever wasm file can. */
type Place = () => batches.Coroutine;

export async function beginOrder(place: Place, signal: Signal): Promise<Issuance> {
  const placed = await placeOrder(place, signal);
  return {
    request: placed.request,
    identifiesClient: false,
    async finish(answer) {
      const tokens = await finishOrder(placed, answer, signal);
      const issued = call(() => new wasm.Issued(tokens));
      wipeLists([tokens]);
      return issued;
    },
    free: () => placed.free(),
  };
}

function placeOrder(place: Place, signal: Signal): Promise<batches.PlacedOrder> {
  return drive(place, pauses(signal));
}

/** Checks the issuer's answer, and gives the encoded tokens. */
function finishOrder(placed: batches.PlacedOrder, answer: Incoming, signal: Signal): Promise<OwnedBytes[]> {
  return drive(() => placed.finish(answer), pauses(signal));
}

/** An order for one token, over the caller's own transport. */
export async function orderedRequest(place: Place): Promise<TokenRequest> {
  const placed = await placeOrder(place, undefined);
  return {
    body: placed.request.body as OwnedBytes,
    async finalize(body) {
      const answer = { status: 200, url: "", headers: [], body: body as Uint8Array };
      return (await finishOrder(placed, answer, undefined))[0] as OwnedBytes;
    },
  };
}

function pauses(signal: Signal): () => Promise<void> {
  let sliceStart = Number.NEGATIVE_INFINITY;
  return async () => {
    if (performance.now() - sliceStart >= SLICE_MILLISECONDS) {
      await nextTask();
      sliceStart = performance.now();
    }
    signal?.throwIfAborted();
  };
}

/** A message where there are any, since a timer in a hidden tab waits for a second or more. */
function nextTask(): Promise<unknown> {
  return new Promise((resolve) => {
    if (typeof MessageChannel !== "function") return setTimeout(resolve);
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resolve(port1.close());
    return port2.postMessage(0);
  });
}
