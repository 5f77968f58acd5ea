import { readFileSync, writeSync } from "node:fs";
import type { LoadFnOutput, LoadHook } from "node:module";
import { AnyMap, encodedMap } from "@jridgewell/trace-mapping";
import { IMPORTS_LIBRARY } from "./compile/file.js";
import { DEPENDENCIES, SCRIPTS } from "./options.js";
import { joinMaps, transform } from "./transform.js";

const MAP_PREFIX = "//# sourceMappingURL=data:application/json;base64,";
const MAP_COMMENT = /\/\/# sourceMappingURL=(\S+)\s*$/;

/** The source map that an earlier compiler left, inline or in a file. Like Node, it ignores a broken one. */
function earlierMapOf(source: string, url: string): unknown {
  const [, link] = MAP_COMMENT.exec(source) ?? [];
  if (link === undefined) return undefined;
  try {
    const isInline = link.startsWith("data:");
    const place = new URL(isInline ? url : link, url);
    const json = isInline ? Buffer.from(link.slice(link.indexOf(",") + 1), "base64") : readFileSync(place);
    const map = new AnyMap(json.toString(), place.href);
    return { ...encodedMap(map), sourceRoot: "", sources: map.resolvedSources };
  } catch {
    return undefined;
  }
}

/** Compiles a module that Node has loaded. */
export function compileLoaded(url: string, loaded: LoadFnOutput): LoadFnOutput {
  const isOurs = url.startsWith("file:") && SCRIPTS.test(url) && !DEPENDENCIES.test(url);
  if (!isOurs || !loaded.source) return loaded;
  const source = typeof loaded.source === "string" ? loaded.source : new TextDecoder().decode(loaded.source);
  if (!IMPORTS_LIBRARY.test(source)) return loaded;
  const earlierMap = earlierMapOf(source, url);
  const compiled = transform({
    source,
    file: url,
    earlierMap,
    report: Boolean(process.env.TWORAIL_REPORT),
    // The console of the thread that runs hooks may not be flushed before the program ends.
    warn: (message) => writeSync(2, `${message}\n`),
  });
  if (!compiled) return loaded;
  const map = Buffer.from(JSON.stringify(joinMaps(compiled, earlierMap))).toString("base64");
  return { ...loaded, source: `${compiled.code}\n${MAP_PREFIX}${map}` };
}

/** The hook for `module.register`. */
export const load: LoadHook = async (url, context, nextLoad) =>
  compileLoaded(url, await nextLoad(url, context));
