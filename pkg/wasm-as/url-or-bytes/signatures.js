import bytes from "../bytes/signatures.js";
import url from "../url/signatures.js";

export default import.meta.env && !import.meta.env.MANIFEST_VERSION ? url : bytes;
