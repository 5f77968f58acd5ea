import { join } from "node:path";

/** Does what `bundle` does, with Rolldown, which drops the functions of a namespace that a program does not use. */
export async function bundleWithRolldown(contents, directory) {
  // Loaded late, as the first run installs it after this file has loaded.
  const { rolldown } = await import("rolldown");
  const input = join(directory, "program.js");
  const program = {
    name: "program",
    resolveId: (id) => (id === input ? id : null),
    load: (id) => (id === input ? contents : null),
  };
  const build = await rolldown({ input, cwd: directory, external: /^node:/, plugins: [program] });
  const { output } = await build.generate({ format: "esm", minify: true });
  return { code: output[0].code };
}
