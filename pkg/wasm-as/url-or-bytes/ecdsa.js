import bytes from "../bytes/ecdsa.js";
import url from "../url/ecdsa.js";

export default import.meta.env && !import.meta.env.MANIFEST_VERSION ? url : bytes;
