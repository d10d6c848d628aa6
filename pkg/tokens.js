import { call } from "./error.js";
import { loader } from "./host/loader.js";
import { openClient } from "./tokens/client.js";
import instantiate, * as wasm from "./wasm/tokens.js";
export { VeilkitError } from "./error.js";
export const init = loader(instantiate, () => new URL("./wasm/tokens.wasm", import.meta.url));
export async function parseChallenges(wwwAuthenticate) {
    await init();
    return call(() => wasm.parseChallenges(wwwAuthenticate));
}
export async function createTokenClient(options) {
    await init();
    return openClient(options);
}
export async function createTokenRequest(challenge) {
    await init();
    const request = call(() => new wasm.TokenRequest(challenge));
    return { body: request.body, finalize: async (response) => call(() => request.finalize(response)) };
}
