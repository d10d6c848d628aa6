import bytes from "../bytes/dap.js";
import url from "../url/dap.js";

export default import.meta.env && !import.meta.env.MANIFEST_VERSION ? url : bytes;
