export { dump } from "./dump.js";
