export default {
  name: "ciphers.wasm",
  source() {
    return new URL("../../wasm/ciphers.wasm", import.meta.url);
  },
};
