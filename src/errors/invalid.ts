/**
 * One error of a Validation, with the keys and indexes that lead to it. The path of the root is empty.
 *
 * @example
 * ```ts
 * const issue: Issue<string> = { path: ["items", 0], error: "SoldOut" };
 * issue.path.join("."); // => "items.0"
 * ```
 */
export interface Issue<out E> {
  readonly path: PropertyKey[];
  readonly error: E;
}

/**
 * The error of a Validation: plain data with at least one issue, in input order.
 *
 * @example
 * ```ts
 * const invalid: Invalid<string> = Validation.all({ name: err("Empty") }).unwrapErr();
 * invalid; // => {_tag: "Invalid", issues: [{path: ["name"], error: "Empty"}]}
 * ```
 */
export interface Invalid<out E> {
  readonly _tag: "Invalid";
  readonly issues: [Issue<E>, ...Issue<E>[]];
}
