import bytes from "../bytes/telemetry.js";
import url from "../url/telemetry.js";

export default import.meta.env && !import.meta.env.MANIFEST_VERSION ? url : bytes;
