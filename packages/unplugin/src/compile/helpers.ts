export type Kind = "Result" | "Option";

/** The function that a block is given to: its kind, its method and how this module spells it. */
export interface Maker {
  readonly kind: Kind;
  readonly method: "gen" | "fn";
  readonly callee: string;
}

export const SUCCESS_FIELD = { Result: "ok", Option: "some" } as const;

/**
 * The functions that compiled code calls, which go at the end of its module. They are hoisted, so a block also
 * works when an import cycle calls it before the module has run. They use no syntax after ES2018, since a
 * compiler may already have lowered the rest of the file.
 */
export class Helpers {
  /** What every generated name starts with. The source does not contain it. */
  readonly prefix: string;
  readonly #declarations = new Map<string, string>();
  readonly #makers: string[] = [];

  constructor(source: string) {
    let prefix = "$tw";
    while (source.includes(prefix)) prefix += "_";
    this.prefix = prefix;
  }

  /** Until this has run, no value is recognised and each takes the slow path. */
  get prologue(): string {
    return this.#declarations.size > 0
      ? `var ${this.prefix}Kind = globalThis.Symbol.for("tworail.kind"); `
      : "";
  }

  get epilogue(): string {
    return [...this.#declarations.values()].map((declaration) => `\n${declaration}\n`).join("");
  }

  /** With `== null`, V8 would allocate each Result that it can otherwise optimise away: see the benchmark. */
  isNot(kind: Kind, value: string): string {
    return `${value} === null || ${value} === void 0 || ${value}[${this.prefix}Kind] !== "${kind}"`;
  }

  /** Makes a body look like what `fn` gives: not async, and with no parameters. Some frameworks act on both. */
  fn(isAsync: boolean): string {
    if (isAsync)
      return this.#declare(
        "FnAsync",
        `function #(body) {
  return function () { return body.apply(this, arguments); };
}`,
      );
    return this.#declare(
      "Fn",
      `function #(body) {
  return globalThis.Object.defineProperty(body, "length", { value: 0 });
}`,
    );
  }

  toPropertyKey(): string {
    return this.#declare(
      "Key",
      `function #(key) {
  return typeof key === "string" ? key : globalThis.Reflect.ownKeys({ [key]: 0 })[0];
}`,
    );
  }

  /**
   * Does a real `yield*` on anything but the block's own kind, such as a helper generator. It answers like a
   * success, or like a failure that has what was `yielded` and a way to `close` the generator.
   */
  delegate(isAsync: boolean): string {
    const [async, wait] = isAsync ? ["async ", "await "] : ["", ""];
    const suffix = isAsync ? "Async" : "";
    const forward = this.#declare(
      `Forward${suffix}`,
      `${async}function* #(source) {
  return { ok: true, some: true, value: yield* source };
}`,
    );
    return this.#declare(
      `Delegate${suffix}`,
      `${async}function #(source) {
  const run = ${forward}(source), step = ${wait}run.next();
  return step.done ? step.value : { yielded: step.value, ${async}close() { while (!(${wait}run.return()).done); } };
}`,
    );
  }

  /** Gives the outcome of a block that was left at a failure. */
  failed(maker: Maker): string {
    return this.#declare(
      `Failed${this.#idOf(maker)}`,
      `function #(failure) {
  const value = failure.close ? failure.yielded : failure;
  if (${this.isNot(maker.kind, "value")} || value.${SUCCESS_FIELD[maker.kind]}) return ${this.#replay(maker)}(true, value);
  return value;
}`,
    );
  }

  /** Gives the outcome of a block whose body returned. */
  returned(maker: Maker): string {
    const id = this.#idOf(maker);
    let unusual = `${this.#replay(maker)}(false, value)`;
    if (maker.kind === "Result") {
      // The module may not import `ok`. `toVoid` makes a fresh one from the first that the library gave.
      const kept = this.#declare(`Ok${id}`, "var #;");
      unusual = `value === void 0 ? (${kept} || (${kept} = ${unusual})).toVoid() : ${unusual}`;
    }
    const other = this.#declare(
      `ReturnedOther${id}`,
      `function #(value) {
  return ${unusual};
}`,
    );
    return this.#declare(
      `Returned${id}`,
      `function #(value) {
  return ${this.isNot(maker.kind, "value")} ? ${other}(value) : value;
}`,
    );
  }

  /** Yields or returns a value in a real block, so that a misuse error is the library's own. */
  #replay(maker: Maker): string {
    return this.#declare(
      `Replay${this.#idOf(maker)}`,
      `function #(isYielded, value) {
  return (${maker.callee})(function* () { return isYielded ? yield value : value; })${maker.method === "fn" ? "()" : ""};
}`,
    );
  }

  #idOf({ callee }: Maker): number {
    if (!this.#makers.includes(callee)) this.#makers.push(callee);
    return this.#makers.indexOf(callee);
  }

  /** Adds a declaration whose first `#` stands for its name, and gives that name. */
  #declare(suffix: string, declaration: string): string {
    const name = this.prefix + suffix;
    this.#declarations.set(
      name,
      declaration.replace("#", () => name),
    );
    return name;
  }
}
