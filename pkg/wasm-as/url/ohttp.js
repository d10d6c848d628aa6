export default {
  name: "ohttp.wasm",
  source() {
    return new URL("../../wasm/ohttp.wasm", import.meta.url);
  },
};
