import { chmodSync, existsSync, rmSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import ts from "typescript";

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));

/** Emits a program without checking it, which `npm run typecheck` does. */
function emit(entries, options) {
  const program = ts.createProgram(entries.map(path), {
    target: ts.ScriptTarget.ES2023,
    module: ts.ModuleKind.NodeNext,
    strict: true,
    noCheck: true,
    ...options,
  });
  const problems = [...program.getSyntacticDiagnostics(), ...program.emit().diagnostics];
  if (problems.length > 0) throw new Error(ts.formatDiagnostics(problems, ts.createCompilerHost({})));
}

rmSync(path("../dist"), { recursive: true, force: true });
emit(["../src/bin.ts"], { rootDir: path("../src"), outDir: path("../dist"), noLib: true });
chmodSync(path("../dist/bin.js"), 0o755);

// The command type-checks what it writes, before the project has installed tworail.
if (existsSync(path("../../../src/index.ts"))) {
  emit(["../../../src/index.ts"], {
    rootDir: path("../../../src"),
    outDir: path("../dist/tworail"),
    lib: ["lib.es2023.d.ts", "lib.esnext.disposable.d.ts"],
    declaration: true,
    emitDeclarationOnly: true,
    removeComments: true,
    stripInternal: true,
  });
  // As CommonJS, the declarations can be imported by every kind of module.
  writeFileSync(path("../dist/tworail/package.json"), '{ "type": "commonjs" }\n');
} else {
  console.warn("tworail's sources are not here, so this build checks types only where tworail is installed.");
}
