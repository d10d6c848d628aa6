import {
  inspect,
  type Keys,
  type Subject,
  type VerifiedStatement,
  verifyReceipt,
  verifyStatement,
} from "veilkit/receipts";
import { OF_STATEMENTS, SUBJECTS, UsageError, type Verify } from "./command.ts";
import { open, read, withFileNames } from "./files.ts";

export type Outcome = Pick<VerifiedStatement, "receipts" | "skipped"> &
  Partial<Omit<VerifiedStatement, "payload">>;

const flags = (names: readonly string[]): string => names.map((name) => `--${name}`).join(", ");

export async function verify(command: Verify): Promise<Outcome> {
  const pinned = command.pins.map(async ({ issuer, path }) => ({ [issuer]: await read(path) }));
  const [file, ...keys] = await Promise.all([read(command.file), ...command.keys.map(read), ...pinned]);
  const withPaths = withFileNames(pathsOf(command));
  const subjects = SUBJECTS.filter((name) => command[name] !== undefined);
  const isStatement = (await inspect(file).catch(withPaths)).kind === "statement";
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
  return verifying.catch(withPaths);
}

async function ofStatement(command: Verify, file: Buffer, keys: Keys): Promise<Outcome> {
  const apart = await ifGiven(command.statement, read);
  const { payload: _, ...outcome } = await verifyStatement(apart ?? file, {
    keys,
    receipts: apart && [file],
    requiredIssuers: command["require-issuer"],
    artifact: await ifGiven(command.artifact, open),
    authors: command.author,
    requiredSubject: command.subject,
    authorKeys: await ifGiven(command["author-keys"], (paths) => Promise.all(paths.map(read))),
  });
  return outcome;
}

async function ofReceipt(command: Verify, file: Buffer, keys: Keys): Promise<Outcome> {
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

/** The files, by the names that the library's errors give them. */
function pathsOf({ file, keys, pins, "author-keys": authorKeys = [] }: Verify): Record<string, string> {
  return Object.fromEntries([
    ["the file", file],
    ...keys.map((path, index) => [`keys[${index}]`, path]),
    ...pins.map(({ issuer, path }, index) => [`keys[${keys.length + index}].${issuer}`, path]),
    ...authorKeys.map((path, index) => [`authorKeys[${index}]`, path]),
  ]);
}

async function ifGiven<T, U>(value: T | undefined, use: (value: T) => Promise<U>): Promise<U | undefined> {
  return value === undefined ? undefined : use(value);
}
