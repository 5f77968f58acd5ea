/** The tags in an error union: each `_tag`, and each string literal. */
export type TagOf<E> = E extends string
  ? E
  : E extends { readonly _tag: infer Tag extends string }
    ? Tag
    : never;

/** The members of an error union that can have the tag. */
export type WithTag<E, Tag> = E extends string
  ? E & Tag
  : E extends { readonly _tag: infer Own }
    ? [Own] extends [Tag]
      ? E
      : [Own & Tag] extends [never]
        ? never
        : E & { readonly _tag: Own & Tag }
    : never;

/** The members of an error union that can have another tag. */
export type WithoutTag<E, Tag> = E extends Tag | { readonly _tag: Tag }
  ? never
  : E extends { readonly _tag: infer Own }
    ? [Exclude<Own, Tag>] extends [Own]
      ? [Own] extends [Exclude<Own, Tag>]
        ? E
        : E & { readonly _tag: Exclude<Own, Tag> }
      : E
    : E;

export const tagOf = (error: unknown): unknown =>
  typeof error === "string" ? error : (error as { _tag?: unknown } | null | undefined)?._tag;
