import { openAsBlob } from "node:fs";
import { access, constants, readFile, stat } from "node:fs/promises";
import { buffer } from "node:stream/consumers";
import { VeilkitError } from "veilkit/receipts";
import { UsageError } from "./command.ts";

export async function read(path: string): Promise<Buffer> {
  return (path === "-" ? buffer(process.stdin) : readFile(path)).catch(cannotRead(path));
}

/** An artifact may be too large for memory. A Blob would report a lack of permission only once it is read. */
export async function open(path: string): Promise<Blob | Buffer> {
  const isFile = path !== "-" && (await stat(path).catch(() => undefined))?.isFile();
  if (!isFile) return read(path);
  await access(path, constants.R_OK).catch(cannotRead(path));
  return openAsBlob(path);
}

/** Puts the user's file names where the library names its arguments. `paths` has them by those names. */
export function withFileNames(paths: Record<string, string>): (error: VeilkitError) => never {
  return (error) => {
    const named = Object.entries(paths).find(([name]) => error.message.startsWith(`${name}:`));
    if (!named) throw error;
    // Quotes are how a file's own text is told from the rest.
    throw new VeilkitError(error.code, named[1].replaceAll('"', "'") + error.message.slice(named[0].length));
  };
}

function cannotRead(path: string): (error: NodeJS.ErrnoException) => never {
  return (error) => {
    throw new UsageError(`cannot read ${path} (${error.code})`);
  };
}
