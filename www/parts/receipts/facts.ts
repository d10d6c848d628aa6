import type { VerifiedReceipt, VerifiedStatement } from "veilkit/receipts";
import { code, facts } from "../../dom.ts";

/** An identifier is shown whole, as two may differ in their last digit alone. */
export function statementFacts({ authorId, claims }: VerifiedStatement): HTMLElement {
  const whole = (text?: string): HTMLElement | undefined => (text ? code(text, text.length) : undefined);
  return authorId
    ? facts({ Author: whole(authorId), Subject: claims.subject })
    : facts({ "Says it is by": whole(claims.issuer), "Says it is about": claims.subject });
}

export function receiptFacts({ issuer, transactionId, signedAt, keyId = "" }: VerifiedReceipt): HTMLElement {
  return facts({
    Issuer: issuer,
    Transaction: transactionId,
    Signed: signedAt?.toUTCString(),
    Key: code(keyId, 24),
  });
}
