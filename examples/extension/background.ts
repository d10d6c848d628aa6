import { answerNavigations, keepFlushing } from "veilkit/extension";
import { openTask } from "./telemetry.ts";
import { openClient } from "./tokens.ts";

keepFlushing({
  tasks: async () => {
    const task = await openTask();
    return task ? [task] : [];
  },
  everySeconds: 60,
});

answerNavigations({
  client: openClient,
  onError: (error) => chrome.action.setTitle({ title: `A page got no token. ${error}` }),
});
