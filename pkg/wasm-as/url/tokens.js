export default {
  name: "tokens.wasm",
  source() {
    return new URL("../../wasm/tokens.wasm", import.meta.url);
  },
};
