import { parseChallenges } from "veilkit/tokens";
import { timed } from "../measure.ts";
import type { Protected } from "../servers/site.ts";
import { order } from "./job.ts";

export type TokenType = 1 | 2 | 5 | "arc";

/** An origin's challenge, and the way to its issuer. */
export interface Issuance extends Protected {
  challenge: Uint8Array<ArrayBuffer>;
  tokenKey: Uint8Array<ArrayBuffer>;
  fetch: typeof fetch;
  /** Sends a peer's request, and gives the answer. */
  post(mediaType: string, body: Uint8Array): Promise<Uint8Array>;
  /** Leaves out the time from each request until its answer is there whole. */
  clientTime: typeof timed;
}

export async function issuanceOf(site: string, type: TokenType): Promise<Issuance> {
  const resource = await order<Protected>(site, "challenge", { type });
  const [challenge] = await parseChallenges(resource.header);
  if (!challenge?.tokenKey) throw new Error("the origin sent no challenge with a key");

  let waited = 0;
  const timedFetch: typeof fetch = async (input, init) => {
    const start = performance.now();
    const answer = await fetch(input, init);
    const whole = new Response(await answer.arrayBuffer(), answer);
    waited += performance.now() - start;
    return whole;
  };
  return {
    ...resource,
    challenge: challenge.bytes.slice(),
    tokenKey: challenge.tokenKey.slice(),
    fetch: timedFetch,
    async post(mediaType, body) {
      const init = { method: "POST", headers: { "content-type": mediaType }, body: body.slice() };
      const answer = await timedFetch(resource.requestUrl, init);
      if (!answer.ok) throw new Error(`the issuer answered ${answer.status}`);
      return new Uint8Array(await answer.arrayBuffer());
    },
    clientTime: (work, check) => async () => {
      waited = 0;
      const run = await timed(work, check)();
      return { ...run, milliseconds: run.milliseconds - waited };
    },
  };
}
