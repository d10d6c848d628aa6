import { VeilkitError } from "../error.js";
import type * as wasm from "../wasm/tokens.js";
import { discard, RepeatableRequest } from "./repeatable.js";

/** What `client.fetch` needs from its client. */
interface Client {
  fetch: typeof fetch;
  /** Throws why a header is not to be answered. `answered` has the URLs that have had a token. */
  offers(header: string, request: { origin: string; answered: string[] }): wasm.Candidates;
  authorize(offers: wasm.Candidates, signal: AbortSignal | undefined): Promise<string>;
  warn(warning: VeilkitError, response: Response): void;
}

const HIDDEN =
  "the 401 shows no WWW-Authenticate header. Another origin must name it in Access-Control-Expose-Headers, " +
  "and Firefox shows it only if it is sent on one line";
const REDIRECTED =
  "the challenge came after a redirect, and fetch does not tell whether that kept the request's method and " +
  "body: send the request to the response's URL";

export function fetchWithTokens(client: Client): typeof fetch {
  return async (input, init) => {
    const request = await RepeatableRequest.of(input, init, client.fetch);
    const answered: string[] = [];
    let response = await request.send();
    while (response.status === 401) {
      const offers = judge(client, request, response, answered);
      if (!offers) break;
      const authorization = await authorize(client, offers, response, request.signal);
      answered.push(request.url);
      response = await request.sendWithToken(authorization);
    }
    return request.conclude(response);
  };
}

/** How to answer a 401, or nothing if it is not ours to answer. */
function judge(
  client: Client,
  request: RepeatableRequest,
  refusal: Response,
  answered: string[],
): wasm.Candidates | undefined {
  try {
    const header = refusal.headers.get("www-authenticate");
    if (header === null) throw new VeilkitError("network", HIDDEN);
    const offers = client.offers(header, {
      origin: refusal.redirected ? refusal.url : request.url,
      answered,
    });
    if (request.catchUpWith(refusal)) return offers;
    throw new VeilkitError("unsupported", REDIRECTED);
  } catch (error) {
    if (!(error instanceof VeilkitError) || error.code === "internal") throw error;
    client.warn(error, refusal);
    return undefined;
  }
}

/** Hands the 401 on with a failure, and else discards it. */
async function authorize(
  client: Client,
  offers: wasm.Candidates,
  refusal: Response,
  signal: AbortSignal | undefined,
): Promise<string> {
  try {
    const authorization = await client.authorize(offers, signal);
    discard(refusal);
    return authorization;
  } catch (error) {
    if (!(error instanceof VeilkitError) || signal?.aborted) {
      discard(refusal);
      throw error;
    }
    // A new one, since callers who shared an issuance share its error.
    const cause = "cause" in error && { cause: error.cause };
    throw new VeilkitError(error.code, error.message, { ...error, ...cause, response: refusal });
  }
}
