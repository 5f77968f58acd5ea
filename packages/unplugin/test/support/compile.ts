import { compileFunction } from "node:vm";
import * as tworail from "tworail";
import type { Skipped } from "unplugin-tworail";
import loader from "unplugin-tworail/loader";

export function compile(source: string, file = "module.js") {
  const skipped: Skipped[] = [];
  let output = { code: "", map: undefined as unknown };
  const context = {
    resourcePath: file,
    getOptions: () => ({ report: (found: Skipped) => skipped.push(found) }),
    emitWarning: () => undefined,
    callback: (_: null, code: string, map?: unknown) => (output = { code, map }),
  };
  loader.call(context, source);
  return { ...output, skipped };
}

export const IMPORTS = `const { Option, Result, Stream, Task, err, none, ok, some } = require("tworail");`;

/** Runs CommonJS code, and gives its `module.exports`. */
export function load(code: string): unknown {
  const module = { exports: undefined };
  Reflect.apply(compileFunction(code, ["require", "module"], { filename: "module.js" }), undefined, [
    () => tworail,
    module,
  ]);
  return module.exports;
}
