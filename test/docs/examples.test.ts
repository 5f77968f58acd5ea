import { describe, expect, it, vi } from "vitest";
import { compile } from "./support/compile.ts";
import { execute, problemsOf } from "./support/run.ts";
import { examplesOf, markdownFiles, read, sourceFiles } from "./support/sources.ts";

const files = [...markdownFiles(), ...sourceFiles()];
const examples = compile(
  files.flatMap((file) => examplesOf(file, read(file))),
  "examples",
);

for (const method of ["log", "info", "warn", "error"] as const) vi.spyOn(console, method).mockReturnValue();

it("finds every TypeScript fence", () => {
  const fences = files.flatMap((file) =>
    read(file)
      .split("\n")
      .flatMap((line, index) => (/```tsx?\b/.test(line) ? [`${file}:${index + 2}`] : [])),
  );
  expect(examples.map(({ file, line }) => `${file}:${line}`)).toEqual(expect.arrayContaining(fences));
});

for (const example of examples) {
  describe(`${example.file}:${example.line}`, async () => {
    // An example may declare tests of its own, and Vitest takes those only while it collects.
    const early = example.imports.includes("vitest") ? execute(example) : undefined;
    await early;

    it("type-checks, runs and gives the outputs that it shows", async () => {
      expect((await problemsOf(example, early)).join("\n")).toBe("");
    });
  });
}
