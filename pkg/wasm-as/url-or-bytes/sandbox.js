import bytes from "../bytes/sandbox.js";
import url from "../url/sandbox.js";

export default import.meta.env && !import.meta.env.MANIFEST_VERSION ? url : bytes;
