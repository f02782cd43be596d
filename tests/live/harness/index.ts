export { write } from "./application.js";
export { expectOutcome } from "./expectation.js";
export { lint } from "./lint.js";
export { showsLive } from "./shows-live.js";
export { start } from "./start.js";
