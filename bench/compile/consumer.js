// Generates the same consumer for each library: asynchronous blocks whose error unions have to be inferred.

export const BLOCKS = 200;
export const STEPS = 10;
// A prime, so that every stride visits different steps.
const SERVICES = 41;

export const DIALECTS = {
  tworail: {
    imports: 'import { ok, Task } from "tworail";',
    type: "Task",
    block: (steps, value) => `Task.fn(function* (id: number) {\n${steps}\n  return ok(${value});\n})`,
  },
  neverthrow: {
    imports: 'import { ok, type ResultAsync, safeTry } from "neverthrow";',
    type: "ResultAsync",
    block: (steps, value) =>
      `(id: number) => safeTry(async function* () {\n${steps}\n  return ok(${value});\n})`,
  },
  effect: {
    imports: 'import * as Effect from "effect/Effect";',
    type: "Effect.Effect",
    block: (steps, value) => `Effect.fnUntraced(function* (id: number) {\n${steps}\n  return ${value};\n})`,
  },
};

const range = (length) => Array.from({ length }, (_, index) => index);

const service = ({ type }, n) => `
interface Value${n} { readonly id: number; readonly field${n}: string }
interface Error${n} { readonly _tag: "Error${n}"; readonly detail${n}: string }
declare function service${n}(id: number): ${type}<Value${n}, Error${n}>;`;

function block(dialect, n) {
  // No two blocks call the same services, so the checker cannot reuse one block's union for another.
  const stride = 1 + Math.floor(n / SERVICES);
  const services = range(STEPS).map((step) => (n + step * stride) % SERVICES);
  const steps = services.map(
    (called, step) => `  const v${step} = yield* service${called}(${step ? `v${step - 1}.id` : "id"});`,
  );
  const errors = services.map((called) => `Error${called}`);
  const typeWith = (union) => `${dialect.type}<string, ${union.join(" | ")}>`;
  const uses = [`export const use${n}: ${typeWith(errors)} = block${n}(${n});`];
  if (n === 0) {
    uses.push("// @ts-expect-error An error is left out, which only a real inference notices.");
    uses.push(`export const incomplete: ${typeWith(errors.slice(1))} = block${n}(${n});`);
  }
  const body = dialect.block(steps.join("\n"), `v${STEPS - 1}.field${services.at(-1)}`);
  return `\nexport const block${n} = ${body};\n${uses.join("\n")}`;
}

export const consumer = (dialect) =>
  [
    dialect.imports,
    ...range(SERVICES).map((n) => service(dialect, n)),
    ...range(BLOCKS).map((n) => block(dialect, n)),
  ].join("\n");
