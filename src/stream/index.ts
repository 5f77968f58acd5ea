export { from, gen, merge, attempt as try } from "./create.js";
