import bytes from "../bytes/ohttp.js";
import url from "../url/ohttp.js";

export default import.meta.env && !import.meta.env.MANIFEST_VERSION ? url : bytes;
