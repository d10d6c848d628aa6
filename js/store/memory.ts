import type { Store } from "./types.js";

/** A store that lasts as long as the object does: for tests, and where a browser blocks storage. */
export function memoryStore(): Store {
  const values = new Map<string, Uint8Array>();
  return {
    keys: async (prefix) => [...values.keys()].filter((key) => key.startsWith(prefix)),
    get: async (key) => values.get(key),
    async update(key, change) {
      const value = change(values.get(key));
      if (value) values.set(key, value);
      else values.delete(key);
    },
  };
}
