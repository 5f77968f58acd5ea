import { beforeAll, expect, it } from "vitest";
import type { Plan } from "../src/plan.js";
import { placesIn, Project } from "./project.js";

const START = `import { ok, okAsync, Ok, Result, ResultAsync, safeTry } from "neverthrow";
export const load = () => okAsync(1);
`;

/** In each program, the last line is the one to be listed. */
const DOUBTS: [title: string, program: string, reason: RegExp][] = [
  [
    "a Task that goes to untyped code",
    "declare const send: (x: unknown) => void;\nsend(load());",
    /untyped code/,
  ],
  [
    "an untyped call that may give a Task",
    "declare const api: any;\nawait api.load();",
    /type of load is unknown/,
  ],
  [
    "an untyped call that it takes for a Task",
    "declare const api: any;\n(await api.load()).isOk();",
    /taken to return/,
  ],
  [
    "a union of a Task and a plain value",
    "declare const f: () => ResultAsync<1, 2> | 3;\nawait f();",
    /Task\.is/,
  ],
  [
    "a generic function that it cannot see into",
    "declare function once<F>(f: F): F;\nonce(load);",
    /generic function/,
  ],
  [
    "a method that a base type's callers drop",
    "interface I { f(): void }\nclass C implements I { f() { return load(); } }",
    /base type/,
  ],
  [
    "an object whose method's Task would be dropped",
    "const o = { f: load };\nconst i: { f(): void } = o;",
    /method f/,
  ],
  [
    "a method that a framework calls",
    "declare const get: any;\nclass C { @get f() { return load(); } }",
    /decorated/,
  ],
  [
    "a finally that now runs",
    "safeTry(function* () { try {\nreturn ok(yield* ok(1)); } finally {} });",
    /finally/,
  ],
  ["fromThrowable of an async function", "Result.fromThrowable(async () => 1);", /asynchronous/],
  ["a Result that is serialized", "JSON.stringify({ result: ok(1) });", /`ok` field/],
  [
    "an argument that is now evaluated later",
    "declare const f: () => () => 1;\nawait load().match(f(), f());",
    /evaluated after/,
  ],
  ["a generic callback of map", "const m = <U,>(f: () => U) => load().map(f);", /no longer awaits/],
  ["a comparison of two Tasks", "const same = load() === load();", /identity/],
  [
    "an assertion that two Tasks are the same",
    "declare const expect: (x: unknown) => { toBe<T>(y: T): void };\nexpect(load()).toBe(load());",
    /identity/,
  ],
  ["a test for a member that has come or gone", 'const has = "ok" in ok(1);', /another answer/],
  ["a method that is read and not called", "const cases = ok(1).match;", /another name or other parameters/],
  [
    "an untyped call of neverthrow's own method",
    "declare const r: any;\nconst s = r.andTee(load);",
    /no andTee/,
  ],
  [
    "a mock of the package",
    'declare const vi: { mock(name: string): void };\nvi.mock("neverthrow");',
    /mocks neverthrow/,
  ],
  ["a subclass", "class Mine extends ResultAsync<1, 2> {}", /no counterpart/],
  ["a class as a value", "const kinds = [Ok];", /no counterpart/],
  ["a new type error", "const r = ok(1);\nif (r.isErr()) r.error;", /no longer type-checks/],
  [
    "a value that goes to a library on neverthrow",
    'import { take } from "old";\ntake(ok(1));',
    /library takes/,
  ],
];

const project = new Project({
  "tsconfig.json": '{ "compilerOptions": { "module": "nodenext", "lib": ["es2022"], "jsx": "preserve" } }',
  ...Object.fromEntries(DOUBTS.map(([, program], index) => [`doubt${index}.ts`, START + program])),
  "node_modules/old/package.json": '{ "type": "module", "types": "index.d.ts", "main": "index.js" }',
  "node_modules/old/index.js": 'export { ok as get, okAsync as fetch } from "neverthrow";',
  "node_modules/old/index.d.ts": `import type { Result, ResultAsync } from "neverthrow";
    export function take(result: Result<number, string>): void;
    export function get(n: number): Result<number, string>;
    export function fetch(n: number): ResultAsync<number, string>;`,
  "border.ts": `import { fetch, get } from "old";
    console.log(get(1)._unsafeUnwrap(), await fetch(2).map((n) => n + 1).unwrapOr(0));`,
  "template.ts": `${START}const text = \`one\n\${JSON.stringify(ok(1))}\`;`,
  "element.tsx": `${START}const element = (\n  <p>\n    {JSON.stringify(ok(1))}\n  </p>\n);`,
  "ignored.ts": `${START}// @ts-expect-error\nconst n: number = JSON.stringify(ok(1));`,
  "broken.ts": `${START}const n: string = await load().unwrapOr(0);`,
  "View.vue": "<script setup>\nawait load();\n</script>",
});
let plan: Plan;
beforeAll(() => {
  plan = project.migrate();
});

it.each(DOUBTS.map((doubt, index) => [...doubt, `doubt${index}.ts`] as const))(
  "lists %s, under a comment",
  (_title, _program, reason, name) => {
    const lines = project.read(name).split("\n");
    const places = placesIn(plan, name);
    expect(
      places.map(({ line }) => line),
      lines.join("\n"),
    ).toEqual([lines.length]);
    expect(places[0]?.reason).toMatch(reason);
    expect(lines.at(-2)).toBe(`// TODO(tworail-migrate): ${places[0]?.reason ?? ""}`);
  },
);

it("puts no comment inside a template or JSX, or between a directive and its line", () => {
  expect(project.read("template.ts")).toMatch(/\/\/ TODO.*\nconst text = `one\n\$/);
  expect(project.read("element.tsx")).toMatch(/\/\/ TODO.*\n {2}<p>\n {4}\{/);
  expect(project.read("ignored.ts")).toMatch(/\/\/ TODO.*\n\/\/ @ts-expect-error\nconst/);
});

it("does not list a type error that was there before", () => {
  expect(placesIn(plan, "broken.ts")).toEqual([]);
});

it("lists the uses in a component, and leaves it alone", () => {
  expect(placesIn(plan, "View.vue")).toMatchObject([{ line: 2 }]);
  expect(project.read("View.vue")).not.toContain("TODO");
});

it("converts what a library on neverthrow returns, and keeps that dependency", () => {
  expect(project.run(["border.ts"])[0]).toBe("1 3\n");
  expect(JSON.parse(project.read("package.json"))).toMatchObject({
    dependencies: { neverthrow: "^8.2.0", tworail: expect.any(String) as string },
  });
});

it("repeats no comment and no edit on a second run", () => {
  expect(project.plan().changes.map(({ after }) => after)).toEqual([]);
});
