// One key's value, changed by compare-and-swap. There is no lock, so a killed process blocks nobody.
//
// The key's folder holds `value-V`, and `head-V`, whose name says that V is the present version and
// whose content is the key. A writer adds `value-W`, and renames `head-V` to `head-W`. No version
// comes twice, so of all who read V, exactly one can do that.
import { randomUUID } from "node:crypto";
import { readFile, rename, rm, rmdir, unlink } from "node:fs/promises";
import { dirname, join } from "node:path";
import { discard, ignoring, list, makeFolder, syncFolder, writeNew } from "./disk.js";

export interface Version {
  id: string;
  value: Uint8Array;
  /** The files that were there with it. All are obsolete once it is replaced. */
  names: string[];
}

const HEAD = "head-";
const VALUE = "value-";
const VALUE_NAME = /^value-[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/;
/** Every JavaScript string survives it, which is not so with UTF-8. */
export const KEY_ENCODING = "utf16le";

/** What renaming a folder onto another that is not empty gives. */
const TAKEN = ["ENOTEMPTY", "EEXIST", ...(process.platform === "win32" ? ["EPERM"] : [])];

export class Entry {
  readonly #path: string;
  readonly #key: string;
  readonly #staging: string;

  /** New entries are put together in `staging`. */
  constructor(path: string, key: string, staging: string) {
    this.#path = path;
    this.#key = key;
    this.#staging = staging;
  }

  async read(): Promise<Version | undefined> {
    let unreadable: string | undefined;
    for (;;) {
      const { id, names } = await findHead(this.#path);
      if (id === undefined) {
        await removeHeadless(this.#path, names);
        return undefined;
      }
      const value = await ignoring(["ENOENT"], readFile(join(this.#path, VALUE + id)));
      // A value that is gone while its head stays was deleted from outside. It reads as damaged.
      if (value || id === unreadable) return { id, names, value: new Uint8Array(value ?? []) };
      unreadable = id;
    }
  }

  /** Whether `old` was still the present version. If not, nothing has changed. */
  async replace(old: Version | undefined, value: Uint8Array | undefined): Promise<boolean> {
    if (!old) return !value || this.#create(value);
    if (!value) return this.#delete(old);
    return Buffer.compare(old.value, value) === 0 || this.#overwrite(old, value);
  }

  async #create(value: Uint8Array): Promise<boolean> {
    const id = randomUUID();
    const staged = join(this.#staging, id);
    const commit = async (): Promise<true> => {
      await makeFolder(staged);
      await writeNew(join(staged, VALUE + id), value);
      await writeNew(join(staged, HEAD + id), Buffer.from(this.#key, KEY_ENCODING));
      await syncFolder(staged);
      await rename(staged, this.#path);
      return true;
    };
    const isCommitted = await ignoring(["ENOENT", ...TAKEN], commit()).finally(() =>
      discard(this.#staging, [id]),
    );
    if (isCommitted) await syncFolder(dirname(this.#path));
    return isCommitted ?? false;
  }

  async #overwrite(old: Version, value: Uint8Array): Promise<boolean> {
    const id = randomUUID();
    const commit = async (): Promise<true> => {
      await writeNew(join(this.#path, VALUE + id), value);
      await syncFolder(this.#path);
      await rename(join(this.#path, HEAD + old.id), join(this.#path, HEAD + id));
      return true;
    };
    let isCommitted = false;
    try {
      isCommitted = (await ignoring(["ENOENT"], commit())) ?? false;
    } finally {
      if (!isCommitted) await discard(this.#path, [VALUE + id]);
    }
    if (!isCommitted) return false;
    await syncFolder(this.#path);
    await discard(this.#path, old.names);
    return true;
  }

  async #delete(old: Version): Promise<boolean> {
    const commit = unlink(join(this.#path, HEAD + old.id)).then(() => true);
    if (!(await ignoring(["ENOENT"], commit))) return false;
    await syncFolder(this.#path);
    await removeHeadless(this.#path, old.names).catch(() => {});
    return true;
  }
}

/**
 * The key of something that is named like an entry, if it is one and has a value. It may as well be
 * the user's own, as in a cache that names things by their digest, and is then left as it is.
 */
export async function readKey(path: string, knownKey: string | undefined): Promise<string | undefined> {
  let unreadable: string | undefined;
  for (;;) {
    const { id, names = [] } = (await ignoring(["ENOTDIR"], findHead(path))) ?? {};
    if (id === undefined && names.every((name) => VALUE_NAME.test(name))) await removeHeadless(path, names);
    if (id === undefined || id === unreadable) return undefined;
    const key = knownKey ?? (await ignoring(["ENOENT"], readFile(join(path, HEAD + id), KEY_ENCODING)));
    if (key !== undefined) return key;
    unreadable = id;
  }
}

/** The names in an entry's folder, and the present version if there is one. */
async function findHead(path: string): Promise<{ id?: string; names: string[] }> {
  // A listing may miss a head that is being renamed. Two that are alike have missed none.
  for (let before: string[] = []; ; ) {
    const names = await list(path);
    const id = names.find((name) => name.startsWith(HEAD))?.slice(HEAD.length);
    if (id !== undefined || names.join() === before.join()) return { id, names };
    before = names;
  }
}

/** Safe beside a new entry at the same path: that has other names, and is never empty. */
async function removeHeadless(path: string, names: string[]): Promise<void> {
  if (names.length === 0) return;
  await Promise.all(names.map((name) => rm(join(path, name), { recursive: true, force: true })));
  await ignoring(["ENOENT", ...TAKEN], rmdir(path));
}
