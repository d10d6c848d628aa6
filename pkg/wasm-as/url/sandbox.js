export default {
  name: "sandbox.wasm",
  source() {
    return new URL("../../wasm/sandbox.wasm", import.meta.url);
  },
};
