import bytes from "../bytes/receipts.js";
import url from "../url/receipts.js";

export default import.meta.env && !import.meta.env.MANIFEST_VERSION ? url : bytes;
