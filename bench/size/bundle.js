import { deepStrictEqual } from "node:assert";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";

/** Bundles a program whose imports resolve from `directory`. Gives the code and the files that it reached. */
export async function bundle(contents, directory) {
  const { outputFiles, metafile } = await build({
    stdin: { contents, resolveDir: directory },
    absWorkingDir: directory,
    bundle: true,
    minify: true,
    format: "esm",
    target: "es2022",
    external: ["node:*"],
    metafile: true,
    write: false,
  });
  return { code: outputFiles[0].text, files: Object.keys(metafile.inputs) };
}

/** The minified and gzipped size of a library's form of a program, once its bundle has given the right answer. */
export async function gzippedSize(program, library, directory, bundler = bundle) {
  const { code } = await bundler(program.sources[library], directory);
  const { default: answer } = await import(`data:text/javascript,${encodeURIComponent(code)}`);
  deepStrictEqual(
    answer,
    program.expected,
    `The bundle of ${library} for ${program.title} gave a wrong answer.`,
  );
  return gzipSync(code, { level: 9 }).length;
}
