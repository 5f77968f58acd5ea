import { checkOptions } from "./options.js";
import { joinMaps, transform } from "./transform.js";

/** The part of webpack's loader context that is used here. Turbopack has it too. */
export interface LoaderContext {
  readonly resourcePath: string;
  getOptions(): unknown;
  emitWarning(warning: Error): void;
  callback(error: null, code: string, map?: unknown): void;
}

/** A webpack loader, for Turbopack. Its rule chooses the files, so its only option is `report`. */
export default function loader(this: LoaderContext, source: string, earlierMap?: unknown): void {
  const { report } = checkOptions(this.getOptions(), ["report"]);
  const warn = (message: string): void => {
    // The loader's own stack would bury the message.
    this.emitWarning(Object.assign(new Error(message), { stack: "" }));
  };
  const compiled = transform({ source, file: this.resourcePath, earlierMap, report, warn });
  if (compiled) this.callback(null, compiled.code, joinMaps(compiled, earlierMap));
  else this.callback(null, source, earlierMap);
}
