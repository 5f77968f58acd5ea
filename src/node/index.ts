export { runMain } from "./run-main.js";
export type { RunMainOptions } from "./options.js";
