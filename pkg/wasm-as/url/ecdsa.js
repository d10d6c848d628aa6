export default {
  name: "ecdsa.wasm",
  source() {
    return new URL("../../wasm/ecdsa.wasm", import.meta.url);
  },
};
