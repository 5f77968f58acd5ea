// Every export of the rules' modules is internal, which keeps these imports out of the published declarations.
import type { ParserServices, TSESLint, TSESTree } from "@typescript-eslint/utils";
import type ts from "typescript";

/** @internal */
export type Kind = "Result" | "Option" | "Task";

/**
 * A value is ours if it has this method, declared by the exported interface `<Kind>Methods`. That holds in either build
 * at any path, and through aliases, intersections and mapped types, and a mere likeness in name or shape fails it.
 */
const TELLTALE: Record<Kind, string> = { Result: "tapErrIf", Option: "okOr", Task: "abandonable" };

const KINDS = ["Result", "Option", "Task"] as const;

/**
 * Answers questions about tworail's types, through the compiler that the parser loaded.
 * @internal
 */
export class Types {
  private constructor(
    private readonly checker: ts.TypeChecker,
    private readonly nodes: ParserServices["esTreeNodeToTSNodeMap"],
  ) {}

  /** Gives `undefined` for a file that was parsed without type information. */
  static of(source: TSESLint.SourceCode): Types | undefined {
    const { program, esTreeNodeToTSNodeMap: nodes } = source.parserServices ?? {};
    return program && nodes ? new Types(program.getTypeChecker(), nodes) : undefined;
  }

  /** Which of our values the expression may be. */
  kinds(node: TSESTree.Node): Kind[] {
    return this.kindsOf(this.typeOf(node));
  }

  /** Which of our values the expression may be, once awaited. */
  awaitedKinds(node: TSESTree.Node): Kind[] {
    return this.members(this.typeOf(node)).flatMap((member) =>
      this.kindsOf(this.checker.getAwaitedType(member) ?? member),
    );
  }

  /** Whether the expression is certain to be one of `kinds`, or of `kinds` and nullish if `orNullish` is set. */
  isAlways(node: TSESTree.Node, kinds: Kind[], { awaited = false, orNullish = false } = {}): boolean {
    let type = this.typeOf(node);
    if (awaited) type = this.checker.getAwaitedType(type) ?? type;
    if (orNullish) type = type.getNonNullableType();
    return this.members(type).every((member) => kinds.some((kind) => this.is(member, kind)));
  }

  /** The kind of block that a callee makes, if it is one of our `gen` and `fn` functions under any name. */
  blockMadeBy(callee: TSESTree.Node): Kind | undefined {
    const type = this.typeOf(callee);
    const name = type.getSymbol()?.name;
    if (name !== "gen" && name !== "fn") return undefined;
    const returned = (from: ts.Type | undefined): ts.Type | undefined =>
      from?.getCallSignatures()[0]?.getReturnType();
    const made = name === "gen" ? returned(type) : returned(returned(type));
    return made && this.kindsOf(made)[0];
  }

  private typeOf(node: TSESTree.Node): ts.Type {
    return this.checker.getTypeAtLocation(this.nodes.get(node));
  }

  private members(type: ts.Type): ts.Type[] {
    const constrained = this.checker.getBaseConstraintOfType(type) ?? type;
    return constrained.isUnion() ? constrained.types : [constrained];
  }

  private kindsOf(type: ts.Type): Kind[] {
    const members = this.members(type);
    return KINDS.filter((kind) => members.some((member) => this.is(member, kind)));
  }

  private is(type: ts.Type, kind: Kind): boolean {
    const declarations = type.getProperty(TELLTALE[kind])?.declarations ?? [];
    // A parent that is not an interface has another name, or none.
    const owners = declarations.map(({ parent }) => (parent as Partial<ts.InterfaceDeclaration>).name?.text);
    return owners.includes(`${kind}Methods`);
  }
}
