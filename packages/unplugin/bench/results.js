import { err, ok } from "tworail";
import { handWritten } from "./hand-written.js";

export const operationFor = handWritten(ok, err);
