import { parseArgs } from "node:util";
import { VeilkitError } from "veilkit/receipts";

export const HELP = `Verifies a ledger's receipt, or a transparent statement with receipts inside.

Usage: veilkit verify FILE --keys FILE... [options]
       veilkit inspect FILE [--json]  show a file's author, claims and proofs, unchecked
       veilkit sandbox [--port N]     serve trial servers on this machine, for tests

  --keys FILE...           the ledger's keys: PEM, DER, JWKS, COSE_KeySet, did.json or a trust list
  --pin ISSUER=FILE        keys for this issuer alone, and no others for it (may be repeated)

A bare receipt needs one of these, to say what it must be for:
  --statement FILE         the signed statement
  --claim-digest HEX       the entry's digest, or "any" to waive the comparison
  --claims FILE            Azure Confidential Ledger application claims
  --entry FILE             the entry of an RFC 9162 log
  --older-root HEX         for a consistency receipt, a root that you verified earlier

Of a statement, you can also require:
  --artifact FILE          that it is about this file
  --author DID             that it is signed under this did:x509 (if repeated, under one)
  --subject TEXT           that its subject is this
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
  pin: texts,
  statement: text,
  "claim-digest": text,
  claims: text,
  entry: text,
  "older-root": text,
  artifact: text,
  author: texts,
  subject: text,
  "author-keys": texts,
  "require-issuer": texts,
  json: { type: "boolean" },
  help: { type: "boolean", short: "h" },
} as const;

const FILES = ["statement", "claims", "entry", "artifact"] as const;
export const SUBJECTS = ["statement", "claim-digest", "claims", "entry", "older-root"] as const;
export const OF_STATEMENTS = ["artifact", "author", "subject", "author-keys", "require-issuer"] as const;

interface Pin {
  issuer: string;
  path: string;
}

export type Verify = ReturnType<typeof split>["values"] & {
  verb: "verify";
  file: string;
  keys: string[];
  pins: Pin[];
};
type Command = Verify | { verb: "inspect"; file: string } | { verb: "help" };

export class UsageError extends VeilkitError {
  constructor(message: string) {
    super("invalidArgument", message);
  }
}

export function parse(words: string[]): Command {
  const { values, tokens } = split(words);
  if (values.help || words[0] === "help") return { verb: "help" };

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
  if (verb !== "verify" && verb !== "inspect")
    throw new UsageError("the commands are verify, inspect and sandbox");
  const stray = [...seen].find((name) => verb === "inspect" && name !== "json");
  if (stray) throw new UsageError(`inspect checks nothing, so leave --${stray} out, or use verify`);
  if (file === undefined)
    throw new UsageError(`name the file to ${verb}${values.keys ? ", before --keys" : ""}`);
  if (extra.length > 0) throw new UsageError(`name one file to ${verb}`);
  if (verb === "inspect") return { verb, file };

  const [keys, pins] = [values.keys ?? [], values.pin?.map(parsePin) ?? []];
  if (keys.length + pins.length === 0) {
    throw new UsageError("--keys is missing: give the keys that the ledger publishes, or --pin them");
  }
  const paths = [file, ...keys, ...pins.map(({ path }) => path), ...(values["author-keys"] ?? [])];
  paths.push(...FILES.flatMap((name) => values[name] ?? []));
  if (paths.filter((path) => path === "-").length > 1) throw new UsageError("only one file can be -");
  return { ...values, verb, file, keys, pins };
}

function parsePin(pin: string): Pin {
  const [, issuer, path] = pin.match(/^([^=]+)=(.+)$/s) ?? [];
  if (!issuer || !path) throw new UsageError(`--pin takes ISSUER=FILE, not ${pin}`);
  return { issuer, path };
}

function split(args: string[]) {
  try {
    return parseArgs({ args, options: OPTIONS, allowPositionals: true, tokens: true });
  } catch (error) {
    throw new UsageError(`${(error as Error).message.split(/\.\s/)[0]}`);
  }
}
