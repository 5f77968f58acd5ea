export { fn, gen, resource } from "./block.js";
export { all, allSettled, any, forEach, race, traverse, validate } from "./combine.js";
export { apply, fail as err, from, is, succeed as ok, attempt as try } from "./create.js";
export { defer, signal, use } from "./resources.js";
export { fromCallback, fromEvent, never, sleep, yieldNow } from "./waiting.js";
