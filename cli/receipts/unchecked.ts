import type { VerifiedReceipt } from "veilkit/receipts";
import type { Verify } from "./command.ts";
import type { Outcome } from "./verify.ts";

/** What a verdict may leave open, by its name in JSON. */
export const UNCHECKED = {
  entry: "What the receipt is for was not compared.",
  issuer: "The ledger's name was not checked, unless --keys are by issuer: see --pin.",
  author: "The author's signature was not checked: see --author and --author-keys.",
  certificates: "Certificates were not checked for their dates, or for revocation.",
  subject: "The statement's subject was not checked: see --subject.",
  artifact: "The statement was not compared with a file: see --artifact.",
  dates: "The statement's own dates were not checked.",
  freshness: "Whether a later entry supersedes this one was not checked.",
} as const;

export type Unchecked = keyof typeof UNCHECKED;

export function unchecked({ receipts, author, claims }: Outcome, command: Verify): Unchecked[] {
  const isStatement = author !== undefined;
  // Only a pin is known to tie a name to a key. With nothing but pins, every key has one.
  const isPinned = ({ issuer }: VerifiedReceipt): boolean =>
    command.keys.length === 0 || command.pins.some((pin) => pin.issuer === issuer);
  const isOpen: Record<Unchecked, unknown> = {
    entry: command["claim-digest"] === "any",
    issuer: !receipts.every(isPinned),
    author: author === "unchecked",
    certificates: command.author,
    subject: isStatement && command.subject === undefined,
    artifact: isStatement && command.artifact === undefined,
    dates: claims?.notBefore ?? claims?.expiresAt,
    freshness: true,
  };
  return (Object.keys(UNCHECKED) as Unchecked[]).filter((name) => isOpen[name]);
}
