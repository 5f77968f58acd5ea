export { safe, attempt as try, tryAsync } from "./attempt.js";
export { fn, gen } from "./block.js";
export { all, apply, mapN, partition, traverse } from "./combine.js";
export { compare, equals } from "./compare.js";
export { from, is, wrap } from "./convert.js";
