import module from "../../wasm/telemetry.wasm?module";

export default { name: "telemetry.wasm", source: () => module };
