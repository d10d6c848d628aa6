import { verifyReceipt } from "veilkit/receipts";
import { ensure, type Timed, timed } from "../measure.ts";
import type { ReceiptCase } from "../servers/receipts.ts";
import { type Job, order } from "./job.ts";

const TARGETS = { Chromium: 1 / 2.5 };
/** More than js/receipts/certificates.ts remembers, so that each is new again when its turn comes. */
const NEW_NODES = 40;

export const RECEIPT_JOBS: Job[] = [
  receiptJob("COSE receipt, P-384", "outside", { name: "ccf-mst-bare-receipt" }),
  receiptJob("JSON receipt, P-256, known node", "outside", { name: "json-acl-camel-case" }, TARGETS),
  receiptJob("JSON receipt, P-384, known node", "outside", { name: "json-acl-claims-digest" }, TARGETS),
  receiptJob("JSON receipt, P-384, new node", "new", { count: NEW_NODES }, TARGETS),
];

function receiptJob(name: string, source: "outside" | "new", wishes: object, targets?: Job["targets"]): Job {
  async function prepare(site: string) {
    const cases = await order<ReceiptCase[]>(site, `${source}-receipts`, wishes);
    if (cases.length === 0) return undefined;
    const runs = cases.map(verifying);
    let count = 0;
    return { ours: () => (runs[count++ % runs.length] as Timed)(), peer: await bareCheck() };
  }
  return { name, peerName: "WebCrypto's bare ES384", targets, prepare };
}

function verifying({ receipt, root, ...options }: ReceiptCase): Timed {
  const bytes = Uint8Array.from(receipt);
  return timed(
    () => verifyReceipt(bytes, options),
    (verified) => ensure(verified.root === root, "the receipt has another root"),
  );
}

async function bareCheck(): Promise<Timed> {
  const algorithm = { name: "ECDSA", namedCurve: "P-384", hash: "SHA-384" };
  const message = new Uint8Array(64);
  const { publicKey, privateKey } = await crypto.subtle.generateKey(algorithm, false, ["sign", "verify"]);
  const signature = await crypto.subtle.sign(algorithm, privateKey, message);
  return timed(
    () => crypto.subtle.verify(algorithm, publicKey, signature, message),
    (holds) => ensure(holds, "the signature does not hold"),
  );
}
