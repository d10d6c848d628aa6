import module from "../../wasm/telemetry.wasm";

export default { name: "telemetry.wasm", source: () => module };
