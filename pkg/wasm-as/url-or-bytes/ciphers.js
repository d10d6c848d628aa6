import bytes from "../bytes/ciphers.js";
import url from "../url/ciphers.js";

export default import.meta.env && !import.meta.env.MANIFEST_VERSION ? url : bytes;
