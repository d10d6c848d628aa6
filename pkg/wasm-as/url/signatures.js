export default {
  name: "signatures.wasm",
  source() {
    return new URL("../../wasm/signatures.wasm", import.meta.url);
  },
};
