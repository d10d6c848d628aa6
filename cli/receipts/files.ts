import { openAsBlob } from "node:fs";
import { readFile, stat } from "node:fs/promises";
import { buffer } from "node:stream/consumers";
import { VeilkitError } from "veilkit/receipts";
import { UsageError } from "./command.ts";

export async function read(path: string): Promise<Buffer> {
  return (path === "-" ? buffer(process.stdin) : readFile(path)).catch((error: NodeJS.ErrnoException) => {
    throw new UsageError(`cannot read ${path} (${error.code})`);
  });
}

/** An artifact may be too large for memory. */
export async function open(path: string): Promise<Blob | Buffer> {
  const isFile = path !== "-" && (await stat(path).catch(() => undefined))?.isFile();
  return isFile ? openAsBlob(path) : read(path);
}

/** Puts the user's file names where the library names its arguments. `paths` has them by those names. */
export function naming(paths: Record<string, string>): (error: VeilkitError) => never {
  return (error) => {
    const named = Object.entries(paths).find(([name]) => error.message.startsWith(`${name}:`));
    if (!named) throw error;
    // Quotes are how a file's own text is told from the rest.
    throw new VeilkitError(error.code, named[1].replaceAll('"', "'") + error.message.slice(named[0].length));
  };
}
