import bytes from "../bytes/batches.js";
import url from "../url/batches.js";

export default import.meta.env && !import.meta.env.MANIFEST_VERSION ? url : bytes;
