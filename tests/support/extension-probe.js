import { createTask } from "veilkit/dap";
import * as extension from "veilkit/extension";

/** Those whose setups a test has put into the extension's storage. */
export async function openFlushedTasks() {
  const { flushedTasks } = await chrome.storage.local.get({ flushedTasks: [] });
  return Promise.all(flushedTasks.map(createTask));
}

Object.assign(globalThis, { extension, openFlushedTasks });
