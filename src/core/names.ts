// The one import that points up the layers, and only of types. Each of these is also a namespace, and a consumer's
// declaration files can name it only if the entry file declares it.
export type { Option, Result, Stream, Task, Validation } from "../index.js";
