// The file operations that the store needs, each durable and for the owner alone.
import { mkdir, open, readdir, rm } from "node:fs/promises";
import { join } from "node:path";

export const PRIVATE_FOLDER = 0o700;
const PRIVATE_FILE = 0o600;

/** Gives `undefined` if `work` fails with one of these codes, as when another process came first. */
export async function ignoring<T>(codes: string[], work: Promise<T>): Promise<T | undefined> {
  try {
    return await work;
  } catch (error) {
    if (codes.includes(`${(error as NodeJS.ErrnoException).code}`)) return undefined;
    throw error;
  }
}

export async function makeFolder(path: string): Promise<void> {
  await mkdir(path, { recursive: true, mode: PRIVATE_FOLDER });
}

/** Sorted, and empty if there is no such folder. */
export async function list(folder: string): Promise<string[]> {
  return ((await ignoring(["ENOENT"], readdir(folder))) ?? []).sort();
}

export async function writeNew(path: string, content: Uint8Array): Promise<void> {
  const file = await open(path, "wx", PRIVATE_FILE);
  try {
    await file.writeFile(content);
    await file.sync();
  } finally {
    await file.close();
  }
}

/** Makes the names in a folder outlast a loss of power. Windows has no such call. */
export async function syncFolder(path: string): Promise<void> {
  if (process.platform === "win32") return;
  const folder = await ignoring(["ENOENT"], open(path, "r"));
  if (folder) await ignoring(["EINVAL", "ENOTSUP"], folder.sync()).finally(() => folder.close());
}

/** For what nothing needs any more. Whatever stays is removed another time. */
export async function discard(folder: string, names: string[]): Promise<void> {
  await Promise.allSettled(names.map((name) => rm(join(folder, name), { recursive: true })));
}
