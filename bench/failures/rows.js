import { equal, ok } from "node:assert/strict";

/** Each row names one of a library's `programs`, and checks what it gave for an id. */
export const ROWS = {
  tagged: {
    title: "A TaggedError",
    check: (id, error) => equal(`${error._tag} ${error.id}`, `NotFound ${id}`),
  },
  stack: {
    title: "A TaggedError, and its stack with the callers",
    needsCallers: true,
    check: (_, stack) => ok(new Set(stack.match(/failures.\w+\.js:\d+/g)).size >= 4, stack),
  },
  string: {
    title: "A string",
    check: (id, error) => equal(error, id % 2 ? "Odd" : "Even"),
  },
};
