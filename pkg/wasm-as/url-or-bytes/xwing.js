import bytes from "../bytes/xwing.js";
import url from "../url/xwing.js";

export default import.meta.env && !import.meta.env.MANIFEST_VERSION ? url : bytes;
