import bytes from "../bytes/tokens.js";
import url from "../url/tokens.js";

export default import.meta.env && !import.meta.env.MANIFEST_VERSION ? url : bytes;
