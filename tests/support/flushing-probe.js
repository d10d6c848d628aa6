// The example has no use for `keepFlushing`, so the tests add this to its background script.
import { keepFlushing } from "veilkit/extension";
import { openFlushedTasks } from "./extension-probe.js";

keepFlushing({ tasks: openFlushedTasks, everySeconds: 60 });
