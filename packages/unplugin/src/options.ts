import { inspect } from "node:util";
import type { FilterPattern } from "unplugin";
import type { Skipped } from "./compile/file.js";

export interface Options {
  /** The files to compile, as globs or regular expressions. By default, all JavaScript and TypeScript. */
  readonly include?: FilterPattern | undefined;
  /** The files to leave alone. By default, those in `node_modules`. */
  readonly exclude?: FilterPattern | undefined;
  /** Lists each block that stays a generator, with the reason: as a warning if `true`, or to this function. */
  readonly report?: boolean | ((skipped: Skipped) => void) | undefined;
}

export const SCRIPTS = /\.[cm]?[jt]sx?(?:\?.*)?$/;
export const DEPENDENCIES = /[\\/]node_modules[\\/]/;

function misuse(expected: string, got: unknown): TypeError {
  return new TypeError(`unplugin-tworail: expected ${expected}, got ${inspect(got)}.`);
}

const isPattern = (value: unknown): boolean => typeof value === "string" || value instanceof RegExp;

/** Refuses options that are misspelt or of the wrong type, which would otherwise do nothing. */
export function checkOptions(options: unknown, known: readonly (keyof Options)[]): Options {
  if (typeof options !== "object" || options === null) throw misuse("an object of options", options);
  for (const [key, value] of Object.entries(options) as [keyof Options, unknown][]) {
    if (!known.includes(key)) throw misuse(`an option from ${known.join(", ")}`, key);
    if (value === undefined) continue;
    if (key === "report") {
      if (typeof value !== "boolean" && typeof value !== "function")
        throw misuse("report to be a boolean or a function", value);
    } else if (![value].flat().every(isPattern))
      throw misuse(`${key} to be globs or regular expressions`, value);
  }
  return options;
}
