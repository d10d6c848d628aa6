import module from "../../wasm/vdafs.wasm?module";

export default { name: "vdafs.wasm", source: () => module };
