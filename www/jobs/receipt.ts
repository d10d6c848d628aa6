import { verifyStatement } from "veilkit/receipts";
import { ask } from "../sandbox.ts";

export async function receipt(form: FormData): Promise<string[]> {
  const entry = await ask("/ledger/entries", { method: "POST", body: `${form.get("statement")}` });
  const statement = new DataView(await entry.arrayBuffer());
  const last = statement.byteLength - 1;
  if (form.has("tamper")) statement.setUint8(last, statement.getUint8(last) ^ 1);

  const keys = await (await ask("/ledger/jwks")).json();
  const { receipts, payload } = await verifyStatement(statement, { keys });

  return receipts.flatMap(({ transactionId, root, issuer }) => [
    `Verified: "${new TextDecoder().decode(payload)}"`,
    `Transaction ${transactionId} of ${issuer}`,
    `Merkle root: ${root}`,
  ]);
}
