import bytes from "../bytes/vdafs.js";
import url from "../url/vdafs.js";

export default import.meta.env && !import.meta.env.MANIFEST_VERSION ? url : bytes;
