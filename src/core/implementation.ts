/**
 * What a class needs in order to stand behind a public interface: every method, taking the same arguments. The
 * interfaces read their types from `this`, which a class cannot do, so it works with `unknown` payloads.
 */
export type Implementation<Methods> = {
  [Name in keyof Methods]: Methods[Name] extends (...args: infer Args) => unknown
    ? (...args: Args) => unknown
    : unknown;
};
