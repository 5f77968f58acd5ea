export { runMain } from "./run-main.js";
