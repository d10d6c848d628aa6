import { answerNavigations, keepReporting } from "veilkit/extension";
import { openTelemetry } from "./telemetry.ts";
import { openClient } from "./tokens.ts";

keepReporting({ telemetry: openTelemetry });

answerNavigations({
  client: openClient,
  onError: (error) => chrome.action.setTitle({ title: `A page got no token. ${error}` }),
});
