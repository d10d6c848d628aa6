import "./noble-backend.ts";
import { privateVerif, publicVerif, TokenChallenge } from "@cloudflare/privacypass-ts";
import { p256 } from "@noble/curves/p256";
import type { Resource, Sandbox } from "veilkit/sandbox";
import { createTokenClient, memoryStore, parseChallenges } from "veilkit/tokens";
import { type Comparison, type Timed, timed } from "../measure.ts";

interface PeerClient<Answer> {
  createTokenRequest(challenge: TokenChallenge, key: Uint8Array): Promise<{ serialize(): Uint8Array }>;
  deserializeTokenResponse(bytes: Uint8Array): Answer;
  finalize(response: Answer): Promise<unknown>;
}

/** What an ARC presentation would cost if it were written plainly. */
const ARC_MULTIPLICATIONS = 13;

export async function tokenJobs(sandbox: Sandbox): Promise<Comparison[]> {
  let serverTime = 0;
  const fetch: typeof sandbox.fetch = async (input, init) => {
    const start = performance.now();
    return sandbox.fetch(input, init).finally(() => {
      serverTime += performance.now() - start;
    });
  };
  const clientTime =
    (work: () => Promise<unknown>): Timed =>
    async () => {
      serverTime = 0;
      return (await timed(work)()) - serverTime;
    };

  async function site(resource: Resource): Promise<{ header: string; ours: Timed }> {
    const { url, issuers } = sandbox.protect(resource);
    const header = (await sandbox.fetch(url)).headers.get("www-authenticate") ?? "";
    const client = await createTokenClient({ issuers, fetch, store: memoryStore() });
    return { header, ours: clientTime(() => client.authorize(header, { origin: url })) };
  }

  async function issuance<Answer>(
    job: string,
    type: Resource["type"],
    open: () => PeerClient<Answer>,
  ): Promise<Comparison> {
    const { header, ours } = await site({ type });
    const [challenge] = await parseChallenges(header);
    if (!challenge?.tokenKey) throw new Error("the sandbox sent no challenge");
    const { bytes, tokenKey } = challenge;
    const url = new URL("/issuer/token-request", sandbox.protectedUrl);
    const headers = { "content-type": "application/private-token-request" };
    const peer = clientTime(async () => {
      const client = open();
      const request = await client.createTokenRequest(TokenChallenge.deserialize(bytes), tokenKey);
      const answer = await fetch(url, { method: "POST", headers, body: request.serialize().slice() });
      await client.finalize(client.deserializeTokenResponse(new Uint8Array(await answer.arrayBuffer())));
    });
    return { job, ours, peerName: "privacypass-ts", peer };
  }

  const scalar = p256.utils.normPrivateKeyToScalar(p256.utils.randomPrivateKey());
  const multiplications = timed(() => {
    let point = p256.ProjectivePoint.BASE.double();
    for (let count = 0; count < ARC_MULTIPLICATIONS; count++) point = point.multiply(scalar);
  });
  return [
    await issuance("type 2 token", "blindRsa", () => new publicVerif.Client(publicVerif.BlindRSAMode.PSS)),
    await issuance("type 1 token", "voprf", () => new privateVerif.Client()),
    {
      job: "ARC token, yun-00",
      ours: (await site({ type: "arc", limit: 10_000 })).ours,
      peerName: `${ARC_MULTIPLICATIONS} multiplications on noble`,
      peer: multiplications,
    },
  ];
}
