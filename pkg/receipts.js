import { call, fromWasm } from "./error.js";
import { loader } from "./host/loader.js";
import instantiate, * as wasm from "./wasm/receipts.js";
export { VeilkitError } from "./error.js";
export const init = loader(instantiate, () => new URL("./wasm/receipts.wasm", import.meta.url));
export async function verifyReceipt(receipt, options) {
    await init();
    return call(() => wasm.verifyReceipt(receipt, options));
}
export async function verifyStatement(statement, options) {
    await init();
    const verified = call(() => wasm.verifyStatement(statement, options));
    for (const skipped of verified.skipped)
        skipped.error = fromWasm(skipped.error);
    return verified;
}
