import { handWritten } from "./hand-written.js";

export const operationFor = handWritten(
  (value) => ({ ok: true, value }),
  (error) => ({ ok: false, error }),
);
