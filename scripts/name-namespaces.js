import { readFile, writeFile } from "node:fs/promises";
import { pathToFileURL } from "node:url";

/**
 * Turns each `import * as Result` in the entry's declarations into a declared namespace. The compiler cannot see
 * through a namespace import that shares its name with a type, so a consumer with `declaration: true` could not
 * write `export const all = Result.all`.
 */
export async function nameNamespaces(declarationFile) {
  let text = await readFile(declarationFile, "utf8");
  for (const [line, namespace, path] of text.matchAll(/^import \* as (\w+) from "(.+)";$/gm)) {
    const members = Object.keys(await import(pathToFileURL(`dist/esm/${path}`).href));
    const imports = members.map((member) => `${member} as ${namespace}_${member}`).join(", ");
    const exports = members.map((member) => `${namespace}_${member} as ${member}`).join(", ");
    text = text.replace(
      line,
      `import { ${imports} } from "${path}";\ndeclare namespace ${namespace} { export { ${exports} }; }`,
    );
  }
  await writeFile(declarationFile, text);
}
