// Loops and switches whose head has a `yield*`. Each function emits what must go before the statement and its
// labels, and gives the statement.
import type {
  DoWhileStatement,
  ForInStatement,
  ForOfStatement,
  ForStatement,
  Node,
  SwitchStatement,
  VariableDeclaration,
  WhileStatement,
} from "oxc-parser";
import { type Code, js, substitute, type Substitution } from "../compile/code.js";
import { mentions, namesBoundBy, namesDeclaredIn } from "../compile/scopes.js";
import { type Body, Unprovable } from "./body.js";
import { hold, lower } from "./expressions.js";
import { misplacedYield } from "./operands.js";

/** Emits a declaration for each declarator, so that statements can go between them. */
export function declare({ kind, declarations }: VariableDeclaration, body: Body): void {
  for (const declarator of declarations) {
    const { id, init } = declarator;
    if (body.yields(id)) throw misplacedYield(id);
    body.emit(js`${kind} ${init ? substitute(declarator, [[init, lower(init, body)]]) : declarator};`);
  }
}

export function evaluate(expression: Node, body: Body): void {
  const rest = lower(expression, body);
  if (typeof rest !== "string") body.emit(js`(${rest});`);
}

const breakUnless = (test: Node, body: Body): Code =>
  body.collect(() => body.emit(js`if (!(${lower(test, body)})) break;`));

/** Runs statements at the start of every round but the first, where a `continue` reaches them too. */
function betweenRounds(statements: Code, body: Body): Code {
  const isLater = body.variable();
  body.emit(`${isLater} = false;`);
  return js`if (${isLater}) { ${statements}} ${isLater} = true; `;
}

export function lowerWhile(loop: WhileStatement | DoWhileStatement, round: Code, body: Body): Code {
  const test = breakUnless(loop.test, body);
  return js`for (;;) { ${loop.type === "WhileStatement" ? test : betweenRounds(test, body)}${round} }`;
}

function lowerInit(init: Node, body: Body): Code {
  if (init.type !== "VariableDeclaration") evaluate(init, body);
  else declare(init, body);
  if (init.type !== "VariableDeclaration" || init.kind !== "let") return "";
  // Each round has its own copy of a `let`, and so has the first.
  const copies = namesBoundBy(init).map((name) => `${name} = ${body.save(init, name)}`);
  return copies.length > 0 ? `let ${copies.join(", ")}` : "";
}

export function lowerFor({ init, test, update }: ForStatement, round: Code, body: Body): Code {
  const first = init && body.yields(init) ? lowerInit(init, body) : (init ?? "");
  if (!body.yields(test) && !body.yields(update))
    return js`for (${first}; ${test ?? ""}; ${update ?? ""}) ${round}`;
  const step = update
    ? betweenRounds(
        body.collect(() => evaluate(update, body)),
        body,
      )
    : "";
  return js`for (${first};;) { ${step}${test ? breakUnless(test, body) : ""}${round} }`;
}

export function lowerForEach(loop: ForInStatement | ForOfStatement, round: Code, body: Body): Code {
  if (body.yields(loop.left)) throw new Unprovable("yield* is in the target of a loop");
  const source = body.variable();
  // In its head, the loop's own variables hide outer ones and cannot be read yet.
  const isLexical = loop.left.type === "VariableDeclaration" && loop.left.kind !== "var";
  const hidden = isLexical ? namesBoundBy(loop.left).filter((name) => mentions(loop.right, name)) : [];
  const evaluation = body.collect(() => body.save(loop.right, lower(loop.right, body), source));
  body.emit(js`{ ${evaluation}${hidden.map((name) => `let ${name}; `)}}`);
  return substitute(loop, [
    [loop.right, source],
    [loop.body, round],
  ]);
}

/** With a `yield*` in a `case`, the tests run ahead and the switch is on the number of the one that matched. */
export function lowerSwitch(node: SwitchStatement, statements: Substitution[], body: Body): Code {
  const tests = node.cases.flatMap(({ test }) => test ?? []);
  if (!tests.some((test) => body.yields(test))) {
    return substitute(node, [[node.discriminant, lower(node.discriminant, body)], ...statements]);
  }
  if (namesDeclaredIn(node).some((name) => tests.some((test) => mentions(test, name)))) {
    throw new Unprovable("a case has yield*, and a case uses a name that its switch declares");
  }
  const [value, matched] = [hold(node.discriminant, body), body.variable()];
  body.emit(`${matched} = -1;`);
  tests.forEach((test, index) => {
    const attempt = body.collect(() =>
      body.emit(js`if (${value} === (${lower(test, body)})) ${matched} = ${String(index)};`),
    );
    body.emit(js`if (${matched} < 0) { ${attempt}}`);
  });
  const numbers = tests.map((test, index): Substitution => [test, String(index)]);
  return substitute(node, [[node.discriminant, matched], ...numbers, ...statements]);
}
