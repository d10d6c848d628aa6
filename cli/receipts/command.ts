import { parseArgs } from "node:util";
import { VeilkitError } from "veilkit/receipts";

export const HELP = `Verifies a ledger's receipt, or a transparent statement with receipts inside.

Usage: veilkit verify FILE --keys FILE... [options]
       veilkit sandbox [--port N]    serve trial servers on this machine, for tests

  --keys FILE...           the ledger's keys: PEM, DER, JWKS, COSE_KeySet or a trust list

A bare receipt needs one of these, to say what it must be for:
  --statement FILE         the signed statement
  --claim-digest HEX       the entry's digest, or "any" to waive the comparison
  --claims FILE            Azure Confidential Ledger application claims
  --entry FILE             the entry of an RFC 9162 log
  --older-root HEX         for a consistency receipt, a root that you verified earlier

Of a statement, you can also require:
  --artifact FILE          that it is about this file
  --author-keys FILE...    that one of these keys signed it
  --require-issuer NAME    that a receipt from this issuer holds (may be repeated)

  --json                   print the verdict as JSON, on standard output
  -h, --help               print this text

One FILE may be - for standard input.
Exit status: 0 if verified, 1 if not, 2 for a wrong command or a file that cannot be opened.`;

const text = { type: "string" } as const;
const texts = { type: "string", multiple: true } as const;
const OPTIONS = {
  keys: texts,
  statement: text,
  "claim-digest": text,
  claims: text,
  entry: text,
  "older-root": text,
  artifact: text,
  "author-keys": texts,
  "require-issuer": texts,
  json: { type: "boolean" },
  help: { type: "boolean", short: "h" },
} as const;

export const SUBJECTS = ["statement", "claim-digest", "claims", "entry", "older-root"] as const;
export const OF_STATEMENTS = ["artifact", "author-keys", "require-issuer"] as const;

export type Command = ReturnType<typeof split>["values"] & { file: string; keys: string[] };

export class UsageError extends VeilkitError {
  constructor(message: string) {
    super("invalidArgument", message);
  }
}

export function parse(words: string[]): Command | "help" {
  const { values, tokens } = split(words);
  if (values.help || words[0] === "help") return "help";

  // Words after --keys or --author-keys are further files of that list.
  const bare: string[] = [];
  const seen = new Set<string>();
  let list: string[] | undefined;
  for (const token of tokens) {
    if (token.kind === "positional") (list ?? bare).push(token.value);
    else if (token.kind !== "option") list = undefined;
    else {
      list = token.name === "keys" || token.name === "author-keys" ? values[token.name] : undefined;
      // The last would win, and a check that was asked for would not be made.
      if (seen.has(token.name) && OPTIONS[token.name] === text) {
        throw new UsageError(`--${token.name} is given twice`);
      }
      seen.add(token.name);
    }
  }

  const [verb, file, ...extra] = bare;
  if (verb !== "verify") throw new UsageError("the commands are verify and sandbox");
  if (file === undefined) throw new UsageError("name the file to verify, before --keys");
  if (extra.length > 0) throw new UsageError("name one file to verify");
  if (!values.keys) throw new UsageError("--keys is missing: give the keys that the ledger publishes");
  if (words.filter((word) => word === "-").length > 1) throw new UsageError("only one file can be -");
  return { ...values, file, keys: values.keys };
}

function split(args: string[]) {
  try {
    return parseArgs({ args, options: OPTIONS, allowPositionals: true, tokens: true });
  } catch (error) {
    throw new UsageError(`${(error as Error).message.split(/\.\s/)[0]}`);
  }
}
