import { openTask } from "./dap/task.js";
import { call } from "./error.js";
import { loader } from "./host/loader.js";
import instantiate, * as wasm from "./wasm/dap.js";
export { VeilkitError } from "./error.js";
export const init = loader(instantiate, () => new URL("./wasm/dap.wasm", import.meta.url));
export async function createTask(task) {
    await init();
    return openTask(task);
}
export async function encodeTaskConfig(config) {
    await init();
    return call(() => wasm.encodeTaskConfig(config));
}
