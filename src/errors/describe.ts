import { kindOf } from "../core/kind.js";

const LIMIT = 800;

/** A short text for any value. It never throws, and stops early on a huge or cyclic one. */
export function describe(value: unknown): string {
  let text = "";
  const write = (item: unknown): void => {
    if (typeof item === "string") text += JSON.stringify(item.slice(0, LIMIT));
    else if (typeof item !== "object" || !item) text += String(item) + (typeof item === "bigint" ? "n" : "");
    // Arrays, Maps, Sets and the like, but no generator: describing must not use one up.
    else if (Symbol.iterator in item && "keys" in item) {
      text += `${(item as Partial<Set<unknown>>)[Symbol.toStringTag] ?? ""}[`;
      writeEach(item as Iterable<unknown>, write);
      text += "]";
    } else {
      // eslint-disable-next-line @typescript-eslint/no-base-to-string -- the default text is dropped
      const label = "toString" in item ? String(item).replace(/^\[object Object]$/, "") : "";
      text += label;
      // An object with a text of its own shows just that, but a TaggedError also shows its fields.
      if (label && kindOf(item) !== "TaggedError") return;
      text += label ? " {" : "{";
      writeEach(Object.keys(item), (key) => {
        text += `${key}: `;
        write(item[key as never]);
      });
      text += "}";
    }
  };
  const writeEach = <T>(items: Iterable<T>, writeOne: (item: T) => void): void => {
    let separator = "";
    for (const item of items) {
      if (text.length > LIMIT) return;
      text += separator;
      separator = ", ";
      writeOne(item);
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
