import * as extension from "veilkit/extension";

globalThis.extension = extension;
