import { posix } from "node:path";
import type { Unit } from "../drafts.js";
import type { Place } from "../edit/marks.js";
import { readText } from "./files.js";
import { IMPORTS_NEVERTHROW } from "./reach.js";

const REASON = "This kind of file is not rewritten. Move it by hand, and run its Tasks.";

/** The name by which a module is imported: that of its file, or of its folder for an index. */
function stemOf(path: string): string {
  const stem = posix.basename(path).replace(/\..*/, "");
  return stem === "index" ? posix.basename(posix.dirname(path)) : stem;
}

/** The compiler cannot read the components of Vue, Svelte and Astro, so their likely uses are only listed. */
export function placesInComponents(files: readonly string[], units: readonly Unit[]): Place[] {
  const affected = units.flatMap(({ drafts }) => drafts).filter(({ rewrite }) => rewrite.meetsNeverthrow);
  const stems = new Set(affected.map(({ rewrite }) => stemOf(rewrite.file.fileName)));
  const isProducer = (name: string): boolean =>
    units.some(({ analysis }) => analysis.types.functions.producers(name).length > 0);

  return files
    .filter((path) => /\.(vue|svelte|astro)$/.test(path))
    .flatMap((path) => {
      const text = readText(path);
      const importsAffected = [...text.matchAll(/\bfrom\s*["']([^"']+)/g)].some(([, source = ""]) =>
        stems.has(stemOf(source)),
      );
      const isUse = ([, dot, name = ""]: string[]): boolean => {
        if (/^(_unsafeUnwrap|(and|or)Tee$|andThrough$|asyncAndThen$)/.test(name)) return true;
        // Some frameworks import a project's functions into every component.
        const isGlobal = dot === "" && !new RegExp(`\\b(function|const|let) ${name}\\b`).test(text);
        return (importsAffected || isGlobal) && (isProducer(name) || (importsAffected && name === "match"));
      };
      return text
        .split("\n")
        .flatMap((line, index) =>
          IMPORTS_NEVERTHROW.test(line) || [...line.matchAll(/(\.?)(\w+)\(/g)].some(isUse)
            ? [{ path, line: index + 1, reason: REASON }]
            : [],
        );
    });
}
