import { beforeAll, expect, it } from "vitest";
import type { Plan } from "../src/plan.js";
import { placesIn, Project } from "./project.js";

const HELPERS = `
import { ResultAsync, type Result } from "neverthrow";
export const log = (...values: unknown[]) => console.log(...values);
/** Timers of one length fire in order, so sleeps that count them end in order on a busy machine too. */
export async function sleep(turns: number) {
  for (let turn = 0; turn < turns; turn++) await new Promise<void>((resolve) => setTimeout(resolve, 1));
}
export const show = (result: Result<unknown, unknown>) =>
  result.isOk() ? log("ok", result.value) : log("err", result.error);
async function step(name: string, turns: number) {
  log("start", name);
  await sleep(turns);
  log("end", name);
  if (name.startsWith("bad")) throw name;
  return name;
}
/** Work that shows when it starts and ends, and fails if its name starts with "bad". */
export const work = (name: string, turns = 1) => ResultAsync.fromPromise(step(name, turns), String);
export const save = (name: string) => work(name);
`;

const NEVERTHROW =
  "ok err Ok Err Result ResultAsync okAsync errAsync safeTry fromPromise fromSafePromise fromThrowable fromAsyncThrowable";

function withImports(program: string) {
  const importOf = (names: string, source: string) => {
    const used = names.split(" ").filter((name) => new RegExp(`(?<![.\\w"])${name}\\b(?!["])`).test(program));
    return used.length > 0 ? `import { ${used.join(", ")} } from "${source}";\n` : "";
  };
  const own = /^\s*import /.test(program) ? "" : importOf(NEVERTHROW, "neverthrow");
  return own + importOf("log sleep show work save", "./helpers.js") + program;
}

/** Declares a test for each program: migrated, it needs no review, type-checks and prints what it did. */
export function itKeepsOutput(programs: Record<string, string>, others: Record<string, string> = {}) {
  const cases = Object.entries(programs).map(([title, text], index) => ({
    title,
    text,
    name: `case${index}.ts`,
  }));
  const names = cases.map(({ name }) => name);
  const files = Object.fromEntries(cases.map(({ name, text }) => [name, withImports(text)]));
  const project = new Project({ "helpers.ts": HELPERS, ...files, ...others });
  let before: string[], after: string[], plan: Plan;

  beforeAll(() => {
    before = project.run(names);
    plan = project.migrate();
    after = project.run(names);
  });

  cases.forEach(({ title, name }, index) => {
    it(title, () => {
      const code = project.read(name);
      expect(before[index]).toMatch(/\S/);
      expect(before[index]).not.toContain("CRASH");
      expect(placesIn(plan, name), code).toEqual([]);
      expect(after[index], code).toBe(before[index]);
      expect(code).not.toContain("neverthrow");
    });
  });

  it("changes nothing on a second run", () => {
    expect(plan.checked).toBe(true);
    expect(project.plan().changes).toEqual([]);
  });
}
