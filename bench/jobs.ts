import { publicVerif, TokenChallenge } from "@cloudflare/privacypass-ts";
import { Task as DivviupTask, type KnownVdafSpec } from "@divviup/dap";
import { createTask, encodeTaskConfig, type MeasurementOf, type Vdaf } from "veilkit/dap";
import { verifyReceipt } from "veilkit/receipts";
import { createSandbox } from "veilkit/sandbox";
import { createTokenRequest, parseChallenges } from "veilkit/tokens";
import { type Comparison, type Timed, timed } from "./measure.ts";

const sandbox = await createSandbox();

/** Both clients have their keys from the first run on, and both end with encoded bytes. */
async function report<V extends Vdaf<"dap-09">>(
  job: string,
  vdaf: V,
  measurement: MeasurementOf<V>,
): Promise<Comparison> {
  const parameters = await sandbox.addTask(vdaf);
  const task = await createTask({ ...parameters, fetch: sandbox.fetch });
  const peer = new DivviupTask({ ...parameters, ...(vdaf as KnownVdafSpec) });
  peer.fetch = sandbox.fetch;
  const run = timed(async () => (await peer.generateReport(measurement as never)).encode());
  return { job, ours: timed(() => task.createReport(measurement)), peer: { name: "@divviup/dap", run } };
}

async function taskprov(): Promise<Comparison> {
  const config = {
    ...(await sandbox.addTask({ type: "count" })),
    info: "benchmark",
    minBatchSize: 100,
    batchMode: { type: "timeInterval" },
    expiration: new Date(),
  } as const;
  return { job: "taskprov header", ours: timed(() => encodeTaskConfig(config)) };
}

interface Issuance {
  body: Uint8Array;
  finalize(response: Uint8Array): Promise<unknown>;
}

/** Blinding and finalising, without the issuer's time between them. */
function clientTime(begin: () => Promise<Issuance>): Timed {
  const url = new URL("/issuer/token-request", sandbox.protectedUrl);
  const headers = { "content-type": "application/private-token-request" };
  return async () => {
    const start = performance.now();
    const { body, finalize } = await begin();
    const blinding = performance.now() - start;
    const answer = await sandbox.fetch(url, { method: "POST", headers, body: body.slice() });
    const response = new Uint8Array(await answer.arrayBuffer());
    return blinding + (await timed(() => finalize(response))());
  };
}

async function token(): Promise<Comparison> {
  const refusal = await sandbox.fetch(sandbox.protectedUrl);
  const [challenge] = await parseChallenges(refusal.headers.get("www-authenticate") ?? "");
  if (!challenge?.tokenKey) throw new Error("the sandbox sent no challenge");
  const { bytes, tokenKey } = challenge;
  const run = clientTime(async () => {
    const client = new publicVerif.Client(publicVerif.BlindRSAMode.PSS);
    const request = await client.createTokenRequest(TokenChallenge.deserialize(bytes), tokenKey);
    return {
      body: request.serialize(),
      finalize: (response) => client.finalize(client.deserializeTokenResponse(response)),
    };
  });
  const ours = clientTime(() => createTokenRequest(challenge));
  return { job: "type 2 token", ours, peer: { name: "@cloudflare/privacypass-ts", run } };
}

async function receipt(): Promise<Comparison> {
  const { receipt, statement, keys } = await sandbox.register("benchmark");
  const keyFile = JSON.stringify(keys);
  const algorithm = { name: "ECDSA", namedCurve: "P-384", hash: "SHA-384" };
  const { publicKey, privateKey } = await crypto.subtle.generateKey(algorithm, false, ["sign", "verify"]);
  const signature = await crypto.subtle.sign(algorithm, privateKey, receipt);
  return {
    job: "receipt, with keys as a file",
    ours: timed(() => verifyReceipt(receipt, { statement, keys: keyFile })),
    peer: {
      name: "WebCrypto's bare ES384 check",
      run: timed(() => crypto.subtle.verify(algorithm, publicKey, signature, receipt)),
    },
  };
}

export const COMPARISONS: Comparison[] = [
  await report("count report", { type: "count" }, true),
  await report("sum report, 32 bits", { type: "sum", bits: 32 }, 123_456),
  await report(
    "histogram report, 1000 buckets, chunk 32",
    { type: "histogram", length: 1000, chunkLength: 32 },
    7,
  ),
  await report(
    "sumVec report, 1000 × 8 bits, chunk 89",
    { type: "sumVec", length: 1000, bits: 8, chunkLength: 89 },
    Array.from({ length: 1000 }, (_, index) => index % 256),
  ),
  await taskprov(),
  await token(),
  await receipt(),
];
