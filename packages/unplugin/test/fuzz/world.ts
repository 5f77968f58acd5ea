// What a random body works with. Everything that it does to a value leaves a line in the trace.
import { err, none, ok, Option, Result, some, Task } from "tworail";
import { Random } from "./random.ts";

export class World {
  readonly trace: string[] = [];
  readonly #names = new WeakMap<object, string>();
  readonly #random: Random;
  #count = 0;
  #fuel = 12;

  constructor(
    seed: string,
    readonly kind: "Result" | "Option",
    readonly isAsync: boolean,
  ) {
    this.#random = new Random(seed);
  }

  show(value: unknown): string {
    if (Object(value) !== value) return `${typeof value} ${String(value)}`;
    const object = value as Record<string, unknown>;
    const name = this.#names.get(object);
    if (name !== undefined) return name;
    if (value === globalThis) return "the global object";
    if (typeof value === "function") return `function ${value.name}`;
    // The engine's own messages quote the source text, which differs.
    if (value instanceof Error)
      return /^(Result|Option)\.\w+: /.test(value.message) ? value.message : value.name;
    const fields = Object.entries(object).map(([key, field]) => `${key}: ${this.show(field)}`);
    return `${Result.is(value) || Option.is(value) ? "live " : ""}{ ${fields.join(", ")} }`;
  }

  log = <T>(value: T, ...others: unknown[]): T => {
    this.trace.push([value, ...others].map((each) => this.show(each)).join(", "));
    return value;
  };

  #name<T extends object>(value: T): T {
    this.#names.set(value, `#${++this.#count}`);
    return value;
  }

  /** An object that can be read, written, called, constructed, spread and converted. */
  spy = (): object => {
    const noting = <T>(answer: () => T, ...what: unknown[]) => (this.log(self, ...what), answer());
    const self: object = new Proxy(function () {}.bind(undefined), {
      get: (_, key) => {
        if (key === Symbol.toPrimitive) return (hint: string) => noting(() => ++this.#count, hint);
        if (key === Symbol.iterator) return () => noting(this.items, "iterate");
        if (key === "then" || typeof key === "symbol") return undefined;
        return noting(() => (this.#random.chance(4) ? undefined : this.spy()), "get", key);
      },
      set: (_, key, value) => noting(() => true, "set", key, value),
      has: (_, key) => noting(this.flip, "has", key),
      deleteProperty: (_, key) => noting(() => true, "delete", key),
      ownKeys: () => noting(() => ["own"], "keys"),
      getOwnPropertyDescriptor: () => ({ configurable: true, enumerable: true }),
      apply: (_, receiver, args) => noting(this.spy, "call", receiver, args),
      construct: (_, args) => noting(this.spy, "new", args),
    });
    return this.#name(self);
  };

  flip = () => this.#random.chance(50);

  /** Whether a loop may go on. */
  more = () => this.#fuel-- > 0 && this.#random.chance(70);

  value = (): unknown =>
    this.#random.chance(60) ? this.spy() : this.#random.pick([0, 1, 2, "", "text", null, undefined]);

  items = () => {
    const iterator = {
      next: () => this.log({ done: !this.more(), value: this.value() }),
      return: () => {
        this.log("close");
        this.mayThrow();
        return {};
      },
      [Symbol.iterator]: () => iterator,
    };
    return this.#name(iterator);
  };

  mayThrow = () => {
    if (this.#random.chance(15)) throw this.#name(new Error());
  };

  resource = () => {
    const dispose = () => {
      this.log("dispose", resource);
      this.mayThrow();
    };
    const resource: object = this.#name({ [Symbol.dispose]: dispose });
    return resource;
  };

  later = async (value: unknown) => {
    await Promise.resolve();
    if (this.#random.chance(30)) this.mayThrow();
    return value;
  };

  success = (value: unknown) => this.#name(this.kind === "Result" ? ok(value) : some(value));

  /** What a body may `yield*` or return: mostly a success, and now and then a failure or a mistake. */
  step = (value: unknown): unknown => {
    const roll = this.#random.below(100);
    this.log("step", value);
    if (roll < 78) return this.success(value);
    if (roll < 81) return this.success(this.#name(Promise.resolve(roll)));
    if (roll < 90) return this.#name(this.kind === "Result" ? err(value) : none());
    if (roll < 96)
      return this.isAsync && this.flip()
        ? this.#name(this.#asyncHelper(value))
        : this.#name(this.#helper(value));
    // An async body refuses what is not iterable a microtask later when it is compiled.
    const mistakes = [
      ok(1),
      err(1),
      some(1),
      none(),
      Task.ok(1),
      [],
      [1],
      ...(this.isAsync ? [] : [5, undefined]),
    ];
    const mistake = this.#random.pick(mistakes);
    return typeof mistake === "object" ? this.#name(mistake) : mistake;
  };

  *#helper(value: unknown): Generator {
    try {
      return (yield* this.step(value) as Iterable<unknown>) as unknown;
    } finally {
      if (this.flip()) this.log(yield* this.step("closing") as Iterable<unknown>);
      this.mayThrow();
    }
  }

  async *#asyncHelper(value: unknown): AsyncGenerator {
    try {
      return (yield* this.step(value) as Iterable<unknown>) as unknown;
    } finally {
      this.log(await this.later("closing"));
    }
  }
}
