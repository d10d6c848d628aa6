import { verifyReceipt } from "veilkit/receipts";
import { ensure, type Timed, timed } from "../measure.ts";
import type { ReceiptCase } from "../servers/site.ts";
import { type Job, order } from "./job.ts";

export const RECEIPT_JOBS: Job[] = [
  receiptJob("COSE receipt, P-384", "ccf-mst-bare-receipt"),
  { ...receiptJob("JSON receipt, P-384", "json-acl-claims-digest"), targets: { Chromium: 1 / 2.5 } },
  { ...receiptJob("JSON receipt, P-256", "json-acl-camel-case"), targets: { Chromium: 1 / 2.5 } },
];

function receiptJob(name: string, folder: string): Job {
  async function prepare(site: string) {
    const found = await order<ReceiptCase | null>(site, "receipt", { folder });
    if (!found) return undefined;
    const { receipt, root, ...options } = found;
    const bytes = Uint8Array.from(receipt);
    const ours = timed(
      () => verifyReceipt(bytes, options),
      (verified) => ensure(verified.root === root, "the receipt has another root"),
    );
    return { ours, peer: await bareCheck() };
  }
  return { name, peerName: "WebCrypto's bare ES384", prepare };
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
