import { kindOf } from "../core/kind.js";

const LIMIT = 800;

/** A short text for any value. It never throws, and stops early on a huge or cyclic one. */
export function describe(value: unknown): string {
  let text = "";
  const write = (item: unknown): void => {
    if (typeof item === "string") text += JSON.stringify(item.slice(0, LIMIT));
    else if (typeof item !== "object" || !item) text += String(item);
    else {
      const isList = Array.isArray(item);
      const isError = item instanceof Error;
      // eslint-disable-next-line @typescript-eslint/no-base-to-string -- the default text is told apart below
      const label = isList || !("toString" in item) ? "" : String(item);
      if (label !== "[object Object]") text += label;
      if (isError ? !kindOf(item) : label && label !== "[object Object]") return;
      let separator = "";
      text += isList ? "[" : isError ? " {" : "{";
      for (const key of isList ? item.keys() : Object.keys(item)) {
        if (text.length > LIMIT) return;
        text += separator + (isList ? "" : `${key}: `);
        separator = ", ";
        write(item[key as never]);
      }
      text += isList ? "]" : "}";
    }
  };
  try {
    write(value);
  } catch {
    // A getter, a proxy or a `toString` threw.
    text += "?";
  }
  return text.length > LIMIT ? text.slice(0, LIMIT) + "…" : text;
}
