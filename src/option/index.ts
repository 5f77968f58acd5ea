export { fn, gen } from "./block.js";
export { all, equals, traverse } from "./combine.js";
export { from, fromNullable, fromResult, is, transpose } from "./convert.js";
