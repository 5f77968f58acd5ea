import { kindOf } from "../core/kind.js";
import type { Invalid, Issue } from "./invalid.js";

/** What `toJSON` gives for `X`: plain data that survives JSON, `structuredClone` and `postMessage`. */
export type Plain<X> = X extends { readonly ok: true; readonly value: infer T; isOk: unknown }
  ? { ok: true; value: Plain<T> }
  : X extends { readonly ok: false; readonly error: infer E; isOk: unknown }
    ? { ok: false; error: Plain<E> }
    : X extends { readonly some: true; readonly value: infer T; isSome: unknown }
      ? { some: true; value: Plain<T> }
      : X extends { readonly some: false; isSome: unknown }
        ? { some: false }
        : X extends Error & { readonly _tag: string; toJSON(): infer Fields }
          ? Fields
          : X extends Invalid<infer E>
            ? Invalid<Plain<E>>
            : X extends readonly (infer Item)[]
              ? // A recursive list, as in a type for JSON, must not be mapped eagerly: that would never end.
                X extends Extract<Item, readonly unknown[]>
                ? [Extract<Item, { toJSON(): object } | Invalid<unknown>>] extends [never]
                  ? X
                  : Plain<Item>[]
                : Item[] extends X
                  ? X extends unknown[]
                    ? Plain<Item>[]
                    : readonly Plain<Item>[]
                  : { [K in keyof X]: Plain<X[K]> }
              : X;

/** An error with that tag whose `issues` are something else is not one: reading them as issues would lose them. */
export const isInvalid = (value: unknown): value is Invalid<unknown> =>
  (value as Partial<Invalid<unknown>> | null | undefined)?._tag === "Invalid" &&
  Array.isArray((value as Invalid<unknown>).issues) &&
  (value as { issues: (Partial<Issue<unknown>> | null)[] }).issues.every((issue) =>
    Array.isArray(issue?.path),
  );

function toPlain(value: unknown): unknown {
  // A proxy may answer any key, but not with a text.
  if (typeof kindOf(value) === "string") return (value as { toJSON?: () => unknown }).toJSON?.() ?? value;
  if (isInvalid(value)) return { ...value, issues: value.issues.map(plainFields) };
  if (!Array.isArray(value)) return value;
  const items = value.map(toPlain);
  return items.every((item, index) => Object.is(item, value[index])) ? value : items;
}

/** A plain object with the same own fields, each in its plain form. */
export const plainFields = (fields: object): object =>
  Object.fromEntries(Object.entries(fields).map(([key, value]) => [key, toPlain(value)]));
