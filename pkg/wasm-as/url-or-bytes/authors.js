import bytes from "../bytes/authors.js";
import url from "../url/authors.js";

export default import.meta.env && !import.meta.env.MANIFEST_VERSION ? url : bytes;
