import { EXPRESSIONS, LEAVES, OBJECTS, OPERATORS, OWN_LEAVES, STATEMENTS } from "./grammar.ts";
import { Random } from "./random.ts";

export interface Dialect {
  /** TypeScript and JSX. */
  readonly typed: boolean;
  readonly using: boolean;
}

const CALLS = [
  "return block.fn(BODY).call(self, value());",
  "return block.fn(BODY)();",
  "return block.gen(BODY);",
  "return block.gen(self, BODY);",
  "return (() => block.gen(this, BODY))();",
  "const outcome = block.gen(BODY); return outcome;",
];

/** The source of a function that takes a World and runs one random block in it. */
export function randomProgram(seed: string, { typed, using }: Dialect) {
  const random = new Random(seed);
  const kind = random.chance(80) ? "Result" : "Option";
  const isAsync = kind === "Result" && random.chance(40);
  const isPlain = random.chance(50);
  const when = (condition: boolean, templates: string[]) => (condition ? templates : []);
  const leaves = [...LEAVES, ...when(!isPlain, OWN_LEAVES)];
  const expressions = [
    ...EXPRESSIONS.always,
    ...when(isAsync, EXPRESSIONS.async),
    ...when(typed, EXPRESSIONS.typed),
  ];
  const statements = [
    ...STATEMENTS.always,
    ...when(isAsync, STATEMENTS.async),
    ...when(using, STATEMENTS.using),
    ...when(using && isAsync, STATEMENTS.asyncUsing),
  ];
  let labels = 0;

  function fill(template: string, depth: number, loops: string[]): string {
    const label = `l${++labels}`;
    const inner = (choices: string[], within = loops) => fill(random.pick(choices), depth - 1, within);
    const list = (within: string[]) => {
      const jumps = within.flatMap((loop) => [`if (flip()) break ${loop};`, `if (flip()) continue ${loop};`]);
      const choices =
        depth > 0 ? [...statements, ...jumps, ...jumps] : ["log(§E);", "§Y;", "mayThrow();", ...jumps];
      return Array.from({ length: 1 + random.below(2) }, () => inner(choices, within)).join(" ");
    };
    const holes: Record<string, () => string> = {
      E: () => inner(depth > 0 && random.chance(60) ? expressions : [...leaves, "(yield* step(value()))"]),
      O: () => inner(depth > 0 ? OBJECTS : ["spy()", "o"]),
      Y: () => `yield* ${inner(["§R", "§R", ...when(isAsync, ["await later(§R)"])])}`,
      R: () => inner(["step(§E)", "step(value())"]),
      V: () => random.pick(["a", "b", "c"]),
      S: () => list(loops),
      B: () => list([...loops, label]),
      L: () => label,
      l: () => label,
      a: () => random.pick(OPERATORS.assignment),
      b: () => random.pick(OPERATORS.binary),
    };
    return template.replace(/§(.)/g, (_, hole: string) => holes[hole]?.() ?? "");
  }

  const ending = random.pick(["return §R;", "", ...when(isAsync, ["return later(§R);"])]);
  const code = fill(`§S ${ending}`, 2 + random.below(2), []);
  const params = isPlain ? "" : random.pick(["", "b", "b = log(1), ...rest", "{ p }"]);
  const body = `${isAsync ? "async " : ""}function* (${params}) { ${code} }`;
  const source = `function (world) {
    const { log, spy, flip, more, value, items, mayThrow, resource, later, success, step } = world;
    let a = 1, b = spy(), c = 3, o = spy(), v, w;
    const self = spy(), kept = [], bump = () => ((o = spy()), (a = value()));
    const h = (...args) => (log(args), spy()), Fragment = "fragment";
    world.end = () => log(a, b, c, o, kept.map((read) => read()));
    ${random.pick(CALLS).replace("BODY", () => body)}
  }`;
  return { kind, isAsync, source: source.replaceAll("block.", `${kind}.`) } as const;
}
