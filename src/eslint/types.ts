// Every export of the rules' modules is internal, which keeps these imports out of the published declarations.
import type { ParserServices, TSESLint, TSESTree } from "@typescript-eslint/utils";
import type ts from "typescript";
import { hasShape, type Kind, KINDS, nameOf, type Shape } from "./shapes.js";

/**
 * Answers questions about tworail's types, through the compiler that the parser loaded.
 * @internal
 */
export class Types {
  private constructor(
    readonly checker: ts.TypeChecker,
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
    return this.awaited(this.typeOf(node)).flatMap((member) => this.kindsOf(member));
  }

  /** Whether the expression is certain to be one of `kinds`, or of `kinds` and nullish if `orNullish` is set. */
  isAlways(
    node: TSESTree.Node,
    kinds: readonly Shape[],
    { awaited = false, orNullish = false } = {},
  ): boolean {
    let type = this.typeOf(node);
    if (awaited) type = this.checker.getAwaitedType(type) ?? type;
    if (orNullish) type = type.getNonNullableType();
    return this.members(type).every((member) => kinds.some((kind) => hasShape(member, kind)));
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

  /** The first of `shapes` that an expression, or a value of one of these types, may have. */
  shapeOf<S extends Shape>(subject: TSESTree.Node | ts.Type[], shapes: readonly S[]): S | undefined {
    const types = Array.isArray(subject) ? subject : [this.typeOf(subject)];
    const members = types.flatMap((type) => this.members(type));
    return shapes.find((shape) => members.some((member) => hasShape(member, shape)));
  }

  /** The method that a call reaches, after the interface that declares it, such as `Promise.then`. */
  methodOf(call: TSESTree.CallExpression): string {
    const declaration = this.checker.getResolvedSignature(this.nodes.get(call))?.declaration;
    return declaration ? [declaration.parent, declaration].map(nameOf).join(".") : "";
  }

  typeOf(node: TSESTree.Node): ts.Type {
    return this.checker.getTypeAtLocation(this.nodes.get(node));
  }

  /** The type that the place of an expression asks for. */
  expectedAt(node: TSESTree.Node): ts.Type | undefined {
    // The compiler answers `undefined` for a node that is no expression.
    return this.checker.getContextualType(this.nodes.get(node) as ts.Expression);
  }

  /** The members of a union, or the type alone. A type parameter stands for its constraint. */
  members(type: ts.Type): ts.Type[] {
    const constrained = this.checker.getBaseConstraintOfType(type) ?? type;
    return constrained.isUnion() ? constrained.types : [constrained];
  }

  awaited(type: ts.Type): ts.Type[] {
    return this.members(type).map((member) => this.checker.getAwaitedType(member) ?? member);
  }

  signatures(type: ts.Type | undefined): ts.Signature[] {
    return type ? this.members(type).flatMap((member) => member.getCallSignatures()) : [];
  }

  /** Whether a type is written as one of `names`. The flags that would tell are in a package that we do not load. */
  isNamed(type: ts.Type, ...names: string[]): boolean {
    return names.includes(this.checker.typeToString(type));
  }

  private kindsOf(type: ts.Type): Kind[] {
    return KINDS.filter((kind) => this.shapeOf([type], [kind]));
  }
}
