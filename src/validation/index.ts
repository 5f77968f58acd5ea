export { all, check, traverse } from "./combine.js";
export { byPath, errors } from "./report.js";
export { fromSchema, fromSchemaAsync } from "./schema.js";
