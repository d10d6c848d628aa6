import {
  AuthorizationHeader,
  MediaType,
  privateVerif,
  publicVerif,
  type Token,
  TokenChallenge,
} from "@cloudflare/privacypass-ts";
import { pow } from "@noble/curves/abstract/modular";
import { p256 } from "@noble/curves/p256";
import { createTokenClient, memoryStore } from "veilkit/tokens";
import { type Comparison, ensure, type Timed, timed } from "../measure.ts";
import { checkTokens } from "./checks.ts";
import { type Issuance, issuanceOf } from "./issuance.ts";
import type { Job } from "./job.ts";

interface PeerClient<Answer> {
  createTokenRequest(challenge: TokenChallenge, key: Uint8Array): Promise<{ serialize(): Uint8Array }>;
  deserializeTokenResponse(bytes: Uint8Array): Answer;
  finalize(response: Answer): Promise<Token>;
}

/** What an ARC presentation would cost if it were written plainly. */
const ARC_MULTIPLICATIONS = 13;

export const TOKEN_JOBS: Job[] = [
  {
    name: "type 1 token",
    peerName: "privacypass-ts",
    targets: { Chromium: 6, Node: 10 },
    prepare: async (site) => oneToken(await issuanceOf(site, 1), () => new privateVerif.Client()),
  },
  {
    name: "type 2 token",
    peerName: "privacypass-ts",
    targets: { Chromium: 25, Node: 30 },
    prepare: async (site) =>
      oneToken(await issuanceOf(site, 2), () => new publicVerif.Client(publicVerif.BlindRSAMode.PSS)),
  },
  {
    name: "ARC token",
    peerName: `${ARC_MULTIPLICATIONS} multiplications on noble`,
    targets: { Chromium: 9, Node: 16 },
    prepare: async (site) => ({
      ours: await authorizing(await issuanceOf(site, "arc")),
      peer: multiplications(),
    }),
  },
];

async function authorizing({ issuers, header, origin, fetch, clientTime }: Issuance): Promise<Timed> {
  const client = await createTokenClient({ issuers, fetch, store: memoryStore() });
  return clientTime(
    () => client.authorize(header, { origin }),
    (token) => checkTokens(origin, [token]),
  );
}

async function oneToken<Answer>(issuance: Issuance, open: () => PeerClient<Answer>): Promise<Comparison> {
  const { challenge, tokenKey, origin, post, clientTime } = issuance;
  async function authorize(): Promise<string> {
    const client = open();
    const request = await client.createTokenRequest(TokenChallenge.deserialize(challenge), tokenKey);
    const answer = await post(MediaType.PRIVATE_TOKEN_REQUEST, request.serialize());
    return new AuthorizationHeader(await client.finalize(client.deserializeTokenResponse(answer))).toString();
  }
  const peer = clientTime(authorize, (token) => checkTokens(origin, [token]));
  return { ours: await authorizing(issuance), peer };
}

function multiplications(): Timed {
  const scalar = p256.utils.normPrivateKeyToScalar(p256.utils.randomPrivateKey());
  const start = p256.ProjectivePoint.BASE.double();
  const expected = start.multiply(pow(scalar, BigInt(ARC_MULTIPLICATIONS), p256.CURVE.n));
  function multiply(): typeof start {
    let point = start;
    for (let count = 0; count < ARC_MULTIPLICATIONS; count++) point = point.multiply(scalar);
    return point;
  }
  return timed(multiply, (point) => ensure(point.equals(expected), "the product is another point"));
}
