import { TaggedError } from "./tagged-error.js";

export class TimedOut extends TaggedError("TimedOut")<{ ms: number }> {}
