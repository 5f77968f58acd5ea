import type { Node } from "oxc-parser";
import { type Code, js, placeOf } from "../compile/code.js";
import type { Helpers, Maker } from "../compile/helpers.js";
import { childrenOf, isFunction } from "../compile/syntax.js";

/** Thrown when compiling might change what a body does. Its message is the reason. */
export class Unprovable extends Error {}

export interface Surroundings {
  readonly maker: Maker;
  readonly helpers: Helpers;
  /** Callees that are the library's own functions, which never change and need no `this`. */
  readonly libraryCallees: ReadonlySet<Node>;
}

/** The nodes that are, or contain, a node of one type. Those of inner functions do not count. */
function holdersOf(type: Node["type"], root: Node): Set<Node> {
  const holders = new Set<Node>();
  const visit = (node: Node): boolean => {
    const holding = isFunction(node) ? [] : childrenOf(node).filter(visit);
    if (node.type === type || holding.length > 0) holders.add(node);
    return holders.has(node);
  };
  visit(root);
  return holders;
}

/** The state of compiling one body: its variables, and the statements that go before the current expression. */
export class Body {
  readonly #yielding: Set<Node>;
  readonly #returning: Set<Node>;
  readonly #variables = new Set<string>();
  #statements: Code[] = [];
  #names = 0;

  constructor(
    block: Node,
    readonly surroundings: Surroundings,
    readonly traits: {
      readonly isAsync: boolean;
      /** Whether code of the body may run after a `return`: a `finally`, a disposal or an iterator's closing. */
      readonly hasCleanup: boolean;
      /** The offset from which an `async` body is sure to have waited. */
      readonly waitedFrom: number;
    },
  ) {
    this.#yielding = holdersOf("YieldExpression", block);
    this.#returning = holdersOf("ReturnStatement", block);
  }

  get declarations(): string {
    return this.#variables.size > 0 ? `let ${[...this.#variables].join(", ")};` : "";
  }

  yields(node: Node | null | undefined): boolean {
    return !!node && this.#yielding.has(node);
  }

  returns(node: Node): boolean {
    return this.#returning.has(node);
  }

  label(role = `Label${++this.#names}`): string {
    return this.surroundings.helpers.prefix + role;
  }

  /** The variable that has this role, or else a fresh one. */
  variable(role = String(++this.#names)): string {
    const name = this.surroundings.helpers.prefix + role;
    this.#variables.add(name);
    return name;
  }

  emit(statement: Code): void {
    this.#statements.push(statement, " ");
  }

  /** Evaluates code now, into a variable. */
  save(origin: Node, value: Code, variable = this.variable()): string {
    // The comma keeps an anonymous function or class from taking the variable's name.
    const mayBeNamed = /Function|Class|Parenthesized|^TS/.test(origin.type);
    this.emit(js`${placeOf(origin)}${variable} = (${mayBeNamed ? "0, " : ""}${value});`);
    return variable;
  }

  /** The statements that `build` emits, which the caller must place. */
  collect(build: () => void): Code[] {
    const outer = this.#statements;
    const inner: Code[] = (this.#statements = []);
    build();
    this.#statements = outer;
    return inner;
  }
}
