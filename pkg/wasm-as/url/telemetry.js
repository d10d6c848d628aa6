export default {
  name: "telemetry.wasm",
  source() {
    return new URL("../../wasm/telemetry.wasm", import.meta.url);
  },
};
