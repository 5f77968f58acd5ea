// Imported by every compiled example. It records to a file, which works from any process or thread.
import { appendFileSync } from "node:fs";
import { format, inspect } from "node:util";

const ONE_LINE = { depth: null, breakLength: Infinity, maxArrayLength: null, maxStringLength: null };

export function probe(log) {
  const record = (claim, kind, text) => appendFileSync(log, JSON.stringify({ claim, kind, text }) + "\n");
  return {
    value(claim, value) {
      record(claim, "value", inspect(value, ONE_LINE));
      return value;
    },
    printer:
      (claim) =>
      (...values) =>
        record(claim, "value", format(...values)),
    thrown: (claim, cause) => record(claim, "thrown", String(cause)),
  };
}
