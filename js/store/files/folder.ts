import { createHash, randomUUID } from "node:crypto";
import { chmod, rename } from "node:fs/promises";
import { dirname, join } from "node:path";
import { discard, ignoring, list, makeFolder, PRIVATE_FOLDER, syncFolder } from "./disk.js";
import { Entry, KEY_ENCODING, readKey } from "./entry.js";

const STAGING = "veilkit-staging";
const ENTRY_NAME = /^[\da-f]{64}$/;
/** Few enough to stay far below any limit on open files. */
const READS_AT_ONCE = 32;

/** A store's folder. Each key has a folder in it, named by its digest, so any key makes a legal name. */
export class Folder {
  readonly #path: string;
  readonly #staging: string;
  #opening: Promise<void> | undefined;
  /** By entry, as of the last listing. */
  #knownKeys = new Map<string, string>();

  constructor(path: string) {
    this.#path = path;
    this.#staging = join(path, STAGING);
  }

  async entry(key: string): Promise<Entry> {
    await this.#open();
    const name = createHash("sha256").update(key, KEY_ENCODING).digest("hex");
    return new Entry(join(this.#path, name), key, this.#staging);
  }

  async keys(prefix: string): Promise<string[]> {
    await this.#open();
    const names = (await list(this.#path)).filter((name) => ENTRY_NAME.test(name));
    const found = new Map<string, string>();
    const readSome = async (): Promise<void> => {
      for (let name = names.pop(); name; name = names.pop()) {
        const key = await this.#keyOf(name, prefix);
        if (key !== undefined) found.set(name, key);
      }
    };
    await Promise.all(Array.from({ length: READS_AT_ONCE }, readSome));
    this.#knownKeys = found;
    return [...found.values()].filter((key) => key.startsWith(prefix));
  }

  /** Checks that there is a value only where that matters to `prefix`. */
  async #keyOf(name: string, prefix: string): Promise<string | undefined> {
    const known = this.#knownKeys.get(name);
    return known === undefined || known.startsWith(prefix) ? readKey(join(this.#path, name), known) : known;
  }

  #open(): Promise<void> {
    this.#opening ??= this.#prepare().catch((error: unknown) => {
      this.#opening = undefined;
      throw error;
    });
    return this.#opening;
  }

  async #prepare(): Promise<void> {
    await makeFolder(this.#staging);
    await syncFolder(dirname(this.#path)).catch(() => {});
    // A folder that holds other things is not ours to close. Each entry is closed by itself.
    const isUnused = (await list(this.#path)).every((name) => name === STAGING);
    if (isUnused) await ignoring(["EPERM", "ENOTSUP"], chmod(this.#path, PRIVATE_FOLDER));
    await this.#sweep();
  }

  /** Removes what killed processes were staging. A live one finds its folder gone, whole, and starts again. */
  async #sweep(): Promise<void> {
    for (const name of await list(this.#staging)) {
      const swept = randomUUID();
      await ignoring(["ENOENT"], rename(join(this.#staging, name), join(this.#staging, swept)));
      await discard(this.#staging, [swept]);
    }
  }
}
