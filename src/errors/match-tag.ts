import { misuse } from "../core/misuse.js";
import { type TagOf, tagOf, type WithoutTag, type WithTag } from "./tag.js";

/** A handler for each tag of `E`. */
export type TagHandlers<E> = { readonly [Tag in TagOf<E>]: (error: WithTag<E, Tag>) => unknown };

/** What any of the handlers returns. */
export type HandlerResult<Handlers> = Handlers[keyof Handlers] extends (error: never) => infer U ? U : never;

/**
 * Calls the handler for an error's tag: its `_tag`, or the error itself if that is a string.
 *
 * The compiler demands a handler for every tag, unless one called `_` takes the rest. Plain forms match too.
 *
 * @throws A `TypeError` if no handler fits, which only an error outside its declared type can cause.
 *
 * @example
 * ```ts
 * class NotFound extends TaggedError("NotFound")<{ id: string }> {}
 *
 * const explain = (error: NotFound | "Offline" | "Busy") =>
 *   matchTag(error, { NotFound: ({ id }) => `no user ${id}`, _: () => "try again" });
 * explain(new NotFound({ id: "7" })); // => "no user 7"
 * explain("Offline"); // => "try again"
 * ```
 */
export function matchTag<E, Tags extends PropertyKey, Handlers>(
  error: E,
  handlers: Handlers & {
    readonly [Tag in Tags]: Tag extends "_"
      ? (error: WithoutTag<E, Exclude<Tags, "_">>) => unknown
      : Tag extends TagOf<E>
        ? (error: WithTag<E, Tag>) => unknown
        : "no error has this tag";
  } & ("_" extends Tags
      ? unknown
      : TagHandlers<E> &
          ([E] extends [string | { readonly _tag: string }] ? unknown : { readonly _: unknown })),
): HandlerResult<Handlers>;
export function matchTag(error: unknown, handlers: Record<string, unknown> | undefined): unknown {
  if (typeof handlers !== "object" || !(handlers as unknown)) {
    throw misuse("matchTag", "an object of handlers", handlers, "Write { Tag: (error) => … }.");
  }
  const tag = tagOf(error);
  // Own keys only: a tag such as "toString" must not find Object's method.
  const handler = (typeof tag === "string" && Object.hasOwn(handlers, tag) && handlers[tag]) || handlers._;
  if (typeof handler !== "function") {
    const tags = Object.keys(handlers).join(", ");
    throw misuse(
      "matchTag",
      `an error tagged one of: ${tags}`,
      error,
      "Add a handler for its tag, or a _ handler.",
    );
  }
  return (handler as (error: unknown) => unknown)(error);
}
