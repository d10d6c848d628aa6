export default {
  name: "vdafs.wasm",
  source() {
    return new URL("../../wasm/vdafs.wasm", import.meta.url);
  },
};
