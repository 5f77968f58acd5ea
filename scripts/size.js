// Fails if a program's bundle is over its limit, or if the main entry point reaches into another.
import { fileURLToPath } from "node:url";
import { bundle, gzippedSize } from "../bench/size/bundle.js";
import { PROGRAMS } from "../bench/size/programs.js";

const root = fileURLToPath(new URL("..", import.meta.url));

function report(passed, message) {
  console.log(`${passed ? "ok  " : "FAIL"} ${message}`);
  if (!passed) process.exitCode = 1;
}

for (const program of PROGRAMS) {
  const bytes = await gzippedSize(program, "tworail", root);
  const { budget, ceiling = budget, title } = program;
  const miss = bytes > budget ? `, which is over its budget of ${budget}` : "";
  report(bytes <= ceiling, `${bytes} bytes of at most ${ceiling}${miss}: ${title}`);
}

const { files } = await bundle('export * from "tworail";', root);
const strays = files.filter((file) => /^dist\/\w+\/(db|node|otel|testing|eslint)\//.test(file));
report(
  strays.length === 0,
  `the main entry point holds ${strays.join(", ") || "nothing from db, node, otel, testing or eslint"}`,
);
