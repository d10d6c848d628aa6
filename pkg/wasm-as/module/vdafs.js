import module from "../../wasm/vdafs.wasm";

export default { name: "vdafs.wasm", source: () => module };
