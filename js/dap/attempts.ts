import { call, hasCode } from "../error.js";
import { sleep } from "../host/abort.js";
import type { ExchangeOptions, Incoming, Outgoing, Transport } from "../host/http.js";

/** A request whose retries the wasm decides on. */
interface Attempts {
  readonly request: Outgoing;
  nextDelay(answer: Incoming | undefined): number | undefined;
}

/** Sends the request for as long as the wasm says, and gives the last answer. */
export async function persist(
  transport: Transport,
  attempts: Attempts,
  options: ExchangeOptions,
): Promise<Incoming> {
  let { keepalive } = options;
  for (;;) {
    const exchange = transport.exchange(attempts.request, { ...options, keepalive });
    const outcome = await exchange.catch((error: unknown) => {
      if (!hasCode(error, "network")) throw error;
      // The page's other scripts may have used up its quota, which looks the same.
      keepalive = false;
      return error;
    });
    const delay = call(() => attempts.nextDelay(outcome instanceof Error ? undefined : outcome));
    if (delay !== undefined) await sleep(delay, options.signal);
    else if (outcome instanceof Error) throw outcome;
    else return outcome;
  }
}
