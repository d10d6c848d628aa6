import bytes from "../bytes/type2.js";
import url from "../url/type2.js";

export default import.meta.env && !import.meta.env.MANIFEST_VERSION ? url : bytes;
