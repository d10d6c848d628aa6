import { VeilkitError } from "../error.js";
import type { Store } from "./types.js";

const TABLE = "records";

/** By database name. */
const connections = new Map<string, Promise<IDBDatabase>>();

/** A store that the origin's tabs and workers share. It opens its database on first use. */
export function indexedDbStore(name = "veilkit"): Store {
  if (typeof name !== "string") throw new VeilkitError("invalidArgument", "a store's name must be a string");

  /** Resolves to the request's result once the transaction is committed. */
  async function transact<T>(
    mode: IDBTransactionMode,
    ask: (table: IDBObjectStore) => IDBRequest<T>,
    use?: (result: T, table: IDBObjectStore) => void,
  ): Promise<T> {
    const begin = async (): Promise<IDBTransaction> =>
      (await connect(name)).transaction(TABLE, mode, { durability: "strict" });
    // A connection that is closing refuses transactions before any event tells of that.
    const transaction = await begin().catch(() => {
      connections.delete(name);
      return begin();
    });
    const table = transaction.objectStore(TABLE);
    const request = ask(table);
    return new Promise((resolve, reject) => {
      transaction.oncomplete = () => resolve(request.result);
      transaction.onabort = () => reject(transaction.error);
      request.onsuccess = () => {
        try {
          use?.(request.result, table);
        } catch (error) {
          reject(error);
          transaction.abort();
        }
      };
    });
  }

  return {
    async keys(prefix) {
      const keys = await transact("readonly", (table) =>
        table.getAllKeys(IDBKeyRange.bound(prefix, `${prefix}\uffff`)),
      );
      return keys.map(String);
    },
    get: (key) => transact("readonly", (table) => table.get(key)),
    async update(key, change) {
      const write = (old: Uint8Array | undefined, table: IDBObjectStore): void => {
        const value = change(old);
        if (value === undefined) table.delete(key);
        else if (value !== old) table.put(value, key);
      };
      await transact("readwrite", (table) => table.get(key), write);
    },
  };
}

/** Opens a database once, and again after it has failed, been cleared or been deleted. */
function connect(name: string): Promise<IDBDatabase> {
  const forget = (): boolean => connections.delete(name);
  const open = (resolve: (database: IDBDatabase) => void, reject: (error: unknown) => void): void => {
    const request = indexedDB.open(name);
    request.onupgradeneeded = () => request.result.createObjectStore(TABLE);
    request.onerror = () => reject(request.error);
    request.onsuccess = () => {
      const database = request.result;
      database.onclose = forget;
      database.onversionchange = () => {
        forget();
        database.close();
      };
      resolve(database);
    };
  };
  let connection = connections.get(name);
  if (!connection) {
    connection = new Promise(open);
    connection.catch(forget);
    connections.set(name, connection);
  }
  return connection;
}
