import { genericBatched, MediaType, publicVerif, TokenChallenge } from "@cloudflare/privacypass-ts";
import { DLEQProof, Evaluation, Oprf, type SuiteID, VOPRFClient } from "@cloudflare/voprf-ts";
import { createTokenClient, memoryStore, type TokenClient, type TokenClientOptions } from "veilkit/tokens";
import { ensure, type Pair, type Timed } from "../measure.ts";
import { checkTokens } from "./checks.ts";
import { type Issuance, issuanceOf } from "./issuance.ts";
import type { Job } from "./job.ts";

export type BatchType = 1 | 2 | 5;

const [SIZE, WARM_UP_SIZE] = [100, 5];
/** How many tokens of a larger batch are spent to check it. */
const PAUSE_SAMPLE = 10;
const AMORTIZED_REQUEST = "application/private-token-amortized-batch-request";

export const BATCH_JOBS: Job[] = [
  batchJob(1, "voprf-ts", 6, (issuance, size) => amortized(Oprf.Suite.P384_SHA384, issuance, size)),
  batchJob(2, "privacypass-ts", 25, generic),
  batchJob(5, "voprf-ts", 5, (issuance, size) => amortized(Oprf.Suite.RISTRETTO255_SHA512, issuance, size)),
];

function batchJob(
  type: BatchType,
  peerName: string,
  target: number,
  peer: (issuance: Issuance, size: number) => Promise<Uint8Array[]>,
): Job {
  async function prepare(site: string) {
    const issuance = await issuanceOf(site, type);
    const { origin, fetch, clientTime } = issuance;
    const ofSize = (size: number): Pair<Timed> => ({
      ours: clientTime(
        () => prefetch(type, issuance, size, { fetch, store: memoryStore() }),
        (client) => checkStock(client, issuance, size),
      ),
      peer: clientTime(
        () => peer(issuance, size),
        (tokens) => checkTokens(origin, tokens.map(authorization)),
      ),
    });
    return { ...ofSize(SIZE), warmUp: ofSize(WARM_UP_SIZE) };
  }
  return { name: `batch of ${SIZE}, type ${type}`, peerName, targets: { Chromium: target }, prepare };
}

/** The longest that a timer has to wait during one batch, in milliseconds, with the default store. */
export async function longestPause(type: BatchType, size: number, site: string): Promise<number> {
  const issuance = await issuanceOf(site, type);
  let [longest, last] = [0, performance.now()];
  const tick = (): void => {
    const now = performance.now();
    [longest, last] = [Math.max(longest, now - last), now];
  };
  const timer = setInterval(tick, 1);
  const client = await prefetch(type, issuance, size, {}).finally(() => clearInterval(timer));
  tick();
  await checkStock(client, issuance, PAUSE_SAMPLE);
  return longest;
}

/** Like the peers, the client is told the issuer's key and URL. */
async function prefetch(
  type: BatchType,
  { issuers, requestUrl, tokenKey, header, origin }: Issuance,
  size: number,
  host: Omit<TokenClientOptions, "issuers">,
): Promise<TokenClient> {
  const [name = ""] = Object.keys(issuers);
  const batch = { form: type === 2 ? "generic" : "amortized", size } as const;
  const issuer = { requestUrl, tokenKeys: [tokenKey], batch };
  const client = await createTokenClient({ ...host, issuers: { [name]: issuer } });
  const stored = await client.prefetch(header, { origin, count: size });
  ensure(stored === size, `the batch gave ${stored} tokens of ${size}`);
  return client;
}

async function checkStock(client: TokenClient, { header, origin }: Issuance, count: number): Promise<void> {
  const tokens: string[] = [];
  while (tokens.length < count) tokens.push(await client.authorize(header, { origin }));
  await checkTokens(origin, tokens);
}

function authorization(token: Uint8Array): string {
  const base64 = btoa(String.fromCharCode(...token));
  return `PrivateToken token="${base64.replaceAll("+", "-").replaceAll("/", "_")}"`;
}

/** The tokens are made side by side, so that none waits for another's calls to WebCrypto. */
async function generic({ challenge, tokenKey, post }: Issuance, size: number): Promise<Uint8Array[]> {
  const parsed = TokenChallenge.deserialize(challenge);
  const clients = Array.from({ length: size }, () => new publicVerif.Client(publicVerif.BlindRSAMode.PSS));
  const requests = await Promise.all(clients.map((client) => client.createTokenRequest(parsed, tokenKey)));
  const batcher = new genericBatched.Client();
  const request = batcher.createTokenRequest(requests.map((one) => new genericBatched.TokenRequest(one)));
  const answer = await post(MediaType.ARBITRARY_BATCHED_TOKEN_REQUEST, request.serialize());
  const { tokenResponses } = batcher.deserializeTokenResponse(answer);
  const tokens = await Promise.all(
    clients.map((client, at) =>
      client.finalize(tokenResponses[at]?.tokenResponse as publicVerif.TokenResponse),
    ),
  );
  return tokens.map((token) => token.serialize());
}

/** One proof for all. voprf-ts has no framing, and each length here takes two bytes. */
async function amortized(suite: SuiteID, issuance: Issuance, size: number): Promise<Uint8Array[]> {
  const { challenge, tokenKey, post } = issuance;
  const sha256 = async (bytes: BufferSource): Promise<Uint8Array> =>
    new Uint8Array(await crypto.subtle.digest("SHA-256", bytes));
  const [challengeDigest, keyId] = await Promise.all([sha256(challenge), sha256(tokenKey)]);
  const type = challenge.subarray(0, 2);
  const inputs = Array.from({ length: size }, () =>
    Uint8Array.of(...type, ...crypto.getRandomValues(new Uint8Array(32)), ...challengeDigest, ...keyId),
  );

  const client = new VOPRFClient(suite, tokenKey);
  const [state, { blinded }] = await client.blind(inputs);
  const elements = blinded.flatMap((element) => [...element.serialize(true)]);
  const length = [0x40 | (elements.length >> 8), elements.length & 0xff];
  const request = Uint8Array.from([...type, ...keyId.slice(-1), ...length, ...elements]);
  const answer = (await post(AMORTIZED_REQUEST, request)).subarray(length.length);

  const [group, width] = [Oprf.getGroup(suite), tokenKey.length];
  const evaluated = blinded.map((_, at) => group.desElt(answer.slice(at * width, (at + 1) * width)));
  const proof = DLEQProof.deserialize(group.id, answer.slice(elements.length));
  const outputs = await client.finalize(state, new Evaluation(Oprf.Mode.VOPRF, evaluated, proof));
  return inputs.map((input, at) => Uint8Array.of(...input, ...(outputs[at] ?? [])));
}
