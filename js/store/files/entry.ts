// One key's value, changed by compare-and-swap. There is no lock, so a killed process blocks nobody.
//
// The key's folder holds `value-V`, and `head-V`, whose name says that V is the present version and
// whose content is the key. A writer adds `value-W`, and renames `head-V` to `head-W`. No version
// comes twice, so of all who read V, exactly one can do that.
import { randomUUID } from "node:crypto";
import { readFile, rename, rm, rmdir, unlink } from "node:fs/promises";
import { dirname, join } from "node:path";
import { discard, list, makeFolder, syncFolder, unless, writeNew } from "./disk.js";

export interface Version {
  id: string;
  value: Uint8Array;
  /** The files that were there with it. All are obsolete once it is replaced. */
  names: string[];
}

const HEAD = "head-";
const VALUE = "value-";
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
    for (let head = await findHead(this.#path); head; head = await findHead(this.#path)) {
      const value = await unless(["ENOENT"], readFile(join(this.#path, VALUE + head.id)));
      // A value that is gone while its head stays was deleted from outside. It reads as damaged.
      if (value || head.id === unreadable) return { ...head, value: new Uint8Array(value ?? []) };
      unreadable = head.id;
    }
    return undefined;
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
    const isCommitted = await unless(["ENOENT", ...TAKEN], commit()).finally(() =>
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
      isCommitted = (await unless(["ENOENT"], commit())) ?? false;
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
    if (!(await unless(["ENOENT"], commit))) return false;
    await syncFolder(this.#path);
    await removeHeadless(this.#path, old.names).catch(() => {});
    return true;
  }
}

/** The key whose folder this is, if it has a value. */
export async function readKey(path: string): Promise<string | undefined> {
  let unreadable: string | undefined;
  for (let head = await findHead(path); head && head.id !== unreadable; head = await findHead(path)) {
    const key = await unless(["ENOENT"], readFile(join(path, HEAD + head.id), KEY_ENCODING));
    if (key !== undefined) return key;
    unreadable = head.id;
  }
  return undefined;
}

export async function findHead(path: string): Promise<Omit<Version, "value"> | undefined> {
  // A listing may miss a head that is being renamed. Two that are alike have missed none.
  for (let before: string[] = []; ; ) {
    const names = await list(path);
    const head = names.find((name) => name.startsWith(HEAD));
    if (head) return { id: head.slice(HEAD.length), names };
    if (names.join() === before.join()) {
      if (names.length > 0) await removeHeadless(path, names);
      return undefined;
    }
    before = names;
  }
}

/** Safe beside a new entry at the same path: that has other names, and is never empty. */
async function removeHeadless(path: string, names: string[]): Promise<void> {
  await Promise.all(names.map((name) => rm(join(path, name), { recursive: true, force: true })));
  await unless(["ENOENT", ...TAKEN], rmdir(path));
}
