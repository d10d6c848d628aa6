import { openAsBlob } from "node:fs";
import { readFile, stat } from "node:fs/promises";
import { buffer } from "node:stream/consumers";
import {
  inspect,
  type Subject,
  VeilkitError,
  type VerifiedStatement,
  verifyReceipt,
  verifyStatement,
} from "veilkit/receipts";
import { type Command, OF_STATEMENTS, SUBJECTS, UsageError } from "./command.ts";

export type Outcome = Pick<VerifiedStatement, "receipts" | "skipped"> &
  Partial<Pick<VerifiedStatement, "author">>;

const flags = (names: readonly string[]): string => names.map((name) => `--${name}`).join(", ");

export async function verify(command: Command): Promise<Outcome> {
  const [file, keys] = await Promise.all([read(command.file), Promise.all(command.keys.map(read))]);
  const subjects = SUBJECTS.filter((name) => command[name] !== undefined);
  const isStatement = (await inspect(file).catch(naming(command))).kind === "statement";
  if (isStatement && subjects.length > 0) {
    throw new UsageError(`${command.file} is a statement, so leave ${flags(subjects)} out`);
  }
  if (!isStatement && subjects.length !== 1) {
    throw new UsageError(`${command.file} is a bare receipt, so give one of ${flags(SUBJECTS)}`);
  }
  const verifying =
    isStatement || command.statement !== undefined
      ? ofStatement(command, file, keys)
      : ofReceipt(command, file, keys);
  return verifying.catch(naming(command));
}

async function ofStatement(command: Command, file: Buffer, keys: Buffer[]): Promise<Outcome> {
  const apart = await ifGiven(command.statement, read);
  const { receipts, skipped, author } = await verifyStatement(apart ?? file, {
    keys,
    receipts: apart && [file],
    requiredIssuers: command["require-issuer"],
    artifact: await ifGiven(command.artifact, open),
    authorKeys: await ifGiven(command["author-keys"], (paths) => Promise.all(paths.map(read))),
  });
  return { receipts, skipped, author };
}

async function ofReceipt(command: Command, file: Buffer, keys: Buffer[]): Promise<Outcome> {
  const misplaced = OF_STATEMENTS.filter((name) => command[name] !== undefined);
  if (misplaced.length > 0) throw new UsageError(`${flags(misplaced)} can only be checked of a statement`);
  const subject = {
    claimDigest: command["claim-digest"],
    claims: await ifGiven(command.claims, read),
    entry: await ifGiven(command.entry, read),
    olderRoot: command["older-root"],
  } as Subject;
  return { receipts: [await verifyReceipt(file, { ...subject, keys })], skipped: [] };
}

/** Puts the user's file names where the library counts arguments. */
function naming(command: Command): (error: VeilkitError) => never {
  return (error) => {
    const message = error.message
      .replace(/^the file\b(?=:)/, () => command.file)
      .replace(/^keys\[(\d+)\]/, (_, index) => `${command.keys[index]}`)
      .replace(/^authorKeys\[(\d+)\]/, (_, index) => `${command["author-keys"]?.[index]}`);
    throw message === error.message ? error : new VeilkitError(error.code, message);
  };
}

async function ifGiven<T, U>(value: T | undefined, use: (value: T) => Promise<U>): Promise<U | undefined> {
  return value === undefined ? undefined : use(value);
}

async function read(path: string): Promise<Buffer> {
  return (path === "-" ? buffer(process.stdin) : readFile(path)).catch((error: NodeJS.ErrnoException) => {
    throw new UsageError(`cannot read ${path} (${error.code})`);
  });
}

/** An artifact may be too large for memory. */
async function open(path: string): Promise<Blob | Buffer> {
  const isFile = path !== "-" && (await stat(path).catch(() => undefined))?.isFile();
  return isFile ? openAsBlob(path) : read(path);
}
