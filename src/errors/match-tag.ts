import { misuse } from "./misuse.js";
import { type TagOf, tagOf, type WithoutTag, type WithTag } from "./tag.js";

/** A handler for each tag of `E`. */
export type TagHandlers<E> = { readonly [Tag in TagOf<E>]: (error: WithTag<E, Tag>) => unknown };

/** What any of the handlers returns. */
export type HandlerResult<Handlers> = {
  [K in keyof Handlers]-?: Handlers[K] extends (error: never) => infer U ? U : never;
}[keyof Handlers];

export function matchTag<E extends string | { readonly _tag: string }, Handlers extends TagHandlers<E>>(
  error: E,
  handlers: Handlers,
): HandlerResult<Handlers>;
export function matchTag<E, Handlers extends Partial<TagHandlers<E>>, Tags extends PropertyKey, U>(
  error: E,
  handlers: Handlers & Record<Tags, unknown> & { readonly _: (error: WithoutTag<E, Tags>) => U },
): HandlerResult<Handlers> | U;
export function matchTag(error: unknown, handlers: Record<string, unknown>): unknown {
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
