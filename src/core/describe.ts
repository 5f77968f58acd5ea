import { kindOf } from "./kind.js";

const LIMIT = 800;

/** A short text for any value. It never throws, and stops early on a huge or cyclic one. */
export function describe(value: unknown): string {
  let text = "";
  const write = (item: unknown): void => {
    if (typeof item === "string") text += JSON.stringify(item.slice(0, LIMIT));
    else if (typeof item !== "object" || !item) text += String(item) + (typeof item === "bigint" ? "n" : "");
    else {
      // Arrays, Maps, Sets and the like, but no generator: describing must not use one up.
      const isList = Symbol.iterator in item && "keys" in item;
      if (isList) text += ((item as Partial<Set<unknown>>)[Symbol.toStringTag] ?? "") + "[";
      else {
        // eslint-disable-next-line @typescript-eslint/no-base-to-string -- the default text is told apart below
        const label = "toString" in item ? String(item) : "[object Object]";
        if (label !== "[object Object]") {
          text += label;
          // An object with a text of its own shows just that, but a TaggedError also shows its fields.
          if (kindOf(item) !== "TaggedError") return;
          text += " ";
        }
        text += "{";
      }
      let separator = "";
      for (const member of isList ? (item as Iterable<never>) : Object.keys(item)) {
        if (text.length > LIMIT) return;
        text += separator + (isList ? "" : `${member}: `);
        separator = ", ";
        write(isList ? member : item[member as never]);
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
  return text.length > LIMIT ? text.slice(0, LIMIT) + "..." : text;
}
