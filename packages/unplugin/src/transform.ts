import remapping from "@jridgewell/remapping";
import {
  AnyMap,
  encodedMap,
  originalPositionFor,
  type SectionedSourceMapInput,
} from "@jridgewell/trace-mapping";
import { type Compiled, compileFile, type Skipped } from "./compile/file.js";
import type { Options } from "./options.js";

export interface Request {
  readonly source: string;
  readonly file: string;
  /** The source map of a compiler that ran earlier. */
  readonly earlierMap?: unknown;
  readonly report: Options["report"];
  readonly warn: (message: string) => void;
}

// Build tools hand over a source map as an object or as JSON, and the reader takes both.
const read = (map: unknown): InstanceType<typeof AnyMap> => new AnyMap(map as SectionedSourceMapInput);

function inOriginal(skipped: Skipped, earlierMap: unknown): Skipped {
  const { line, column } = originalPositionFor(read(earlierMap), {
    line: skipped.line,
    column: skipped.column - 1,
  });
  return line === null ? skipped : { ...skipped, line, column: column + 1 };
}

/** Compiles a module, and reports what it left as the options ask. */
export function transform({ source, file, earlierMap, report, warn }: Request): Compiled | undefined {
  return compileFile(source, file, (found) => {
    if (!report) return;
    const skipped = earlierMap ? inOriginal(found, earlierMap) : found;
    if (report === true) warn(`${file}:${skipped.line}:${skipped.column}: ${skipped.reason}`);
    else report(skipped);
  });
}

/** A source map that leads from our output through an earlier compiler's, for hosts that do not join them. */
export const joinMaps = ({ map }: Compiled, earlierMap: unknown): object =>
  earlierMap ? remapping([map, encodedMap(read(earlierMap))], () => null) : map;
