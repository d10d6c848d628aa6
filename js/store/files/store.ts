import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { VeilkitError } from "../../error.js";
import type { Store } from "../types.js";
import { Folder } from "./folder.js";

/**
 * A store in a folder, so that queued reports and tokens outlive the process. Any number of
 * processes can share it, and one that is killed loses nothing. Only its owner can read the folder,
 * which is made on first use.
 *
 * @example
 * const task = await createTask({ ...setup, store: fileStore("./veilkit-data") });
 * await task.enqueue(true); // still there after a restart
 */
export function fileStore(directory: string | URL): Store {
  const path = pathOf(directory);
  const folder = new Folder(path);
  /** The latest update of each key. Turns are not needed for safety, but they keep order and spare retries. */
  const turns = new Map<string, Promise<void>>();

  const explain = (cause: unknown): never => {
    const message = `the store in ${path} failed (${cause}). It needs a folder that this user can write to`;
    throw new VeilkitError("storage", message, { cause });
  };

  async function update(key: string, change: Parameters<Store["update"]>[1]): Promise<void> {
    const entry = await folder.entry(key).catch(explain);
    for (let isDone = false; !isDone; ) {
      const old = await entry.read().catch(explain);
      const value = change(old?.value.slice());
      isDone = await entry.replace(old, value ?? undefined).catch(explain);
    }
  }

  return {
    keys: (prefix) => folder.keys(prefix).catch(explain),
    get: async (key) =>
      (
        await folder
          .entry(key)
          .then((entry) => entry.read())
          .catch(explain)
      )?.value,
    update(key, change) {
      const updating = Promise.resolve(turns.get(key)).then(() => update(key, change));
      const turn: Promise<void> = Promise.allSettled([updating]).then(() => {
        if (turns.get(key) === turn) turns.delete(key);
      });
      turns.set(key, turn);
      return updating;
    },
  };
}

/** Absolute, so that a later change of the working directory does not move the store. */
function pathOf(directory: string | URL): string {
  const text: unknown = (directory as URL | undefined)?.href ?? directory;
  const isUrl = text !== directory || /^file:/.test(`${text}`);
  try {
    if (typeof text === "string" && text !== "") return isUrl ? fileURLToPath(text) : resolve(text);
  } catch {
    // It is a URL, but of no file.
  }
  throw new VeilkitError("invalidArgument", "directory must be a path or a file: URL");
}
