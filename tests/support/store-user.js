// A process that works on a fileStore, for tests/node/file-store.test.js: FOLDER JOB ROUNDS.
import { fileStore } from "veilkit/node";

const [folder, job, rounds] = process.argv.slice(2);
const store = fileStore(folder);

const JOBS = {
  /** Adds one to a counter. */
  count: () => store.update("counter", (old) => Buffer.from(`${Number(Buffer.from(old ?? "0")) + 1}`)),
  /** Creates the key if it is free and else deletes it, and prints which. */
  async toggle() {
    let hasCreated;
    await store.update("toggle", (old) => {
      hasCreated = !old;
      return old ? undefined : Uint8Array.of(1);
    });
    console.log(hasCreated ? "created" : "deleted");
  },
  /** Writes large values that are one byte throughout, and prints each round that is done. */
  async write(round) {
    const value = new Uint8Array(1 << 20).fill(round);
    await store.update("large", () => value);
    await store.update(`round/${round}`, () => value);
    await store.update(`round/${round - 1}`, () => undefined);
    console.log(round);
  },
};

for (let round = 1; round <= Number(rounds); round++) await JOBS[job](round);
