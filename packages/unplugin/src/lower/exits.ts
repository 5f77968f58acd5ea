// The two ways out of a body: a failed `yield*`, and a `return`.
//
// A body with cleanup leaves by `break`, and its outcome is judged after that. So a `catch` never sees a misuse
// error, and the first failure stands whatever a `finally` does. Any other body returns on the spot.
import type { Node } from "oxc-parser";
import { type Code, js } from "../compile/code.js";
import { SUCCESS_FIELD } from "../compile/helpers.js";
import { bare } from "../compile/syntax.js";
import type { Body } from "./body.js";

/**
 * An async generator waits at each `yield*` and `return`, so its caller goes on before the rest of it does. One
 * wait keeps that order.
 */
function letCallerGoOn(operand: Node, body: Body): void {
  const { isAsync, waitedFrom } = body.traits;
  if (!isAsync || operand.start >= waitedFrom || bare(operand).type === "AwaitExpression") return;
  const waited = body.variable("Waited");
  body.emit(`if (!${waited}) ${waited} = await true;`);
}

function leave(failure: string, body: Body): string {
  const { helpers, maker } = body.surroundings;
  const close = `if (${failure}.close) ${body.traits.isAsync ? "await " : ""}${failure}.close();`;
  if (!body.traits.hasCleanup) return `{ ${close} return ${helpers.failed(maker)}(${failure}); }`;
  const first = body.variable("Failure");
  return `{ if (!${first}) ${first} = ${failure}; ${close} break ${body.label("Exit")}; }`;
}

/** Does what `yield*` does with the operand that is in `variable`, and leaves the payload there. */
export function unwrap(variable: string, operand: Node, body: Body): void {
  const { helpers, maker } = body.surroundings;
  const { isAsync } = body.traits;
  const delegation = `${isAsync ? "await " : ""}${helpers.delegate(isAsync)}(${variable})`;
  body.emit(`if (${helpers.isNot(maker.kind, variable)}) ${variable} = ${delegation};`);
  letCallerGoOn(operand, body);
  body.emit(`if (!${variable}.${SUCCESS_FIELD[maker.kind]}) ${leave(variable, body)}`);
  body.emit(`${variable} = ${variable}.value;`);
}

/** Does what `return` does, with nothing or with an operand that is in a variable. */
export function exit(body: Body, returned?: { operand: Node; variable: string }): void {
  const { helpers, maker } = body.surroundings;
  const { isAsync, hasCleanup } = body.traits;
  const value = returned?.variable ?? "void 0";
  if (returned && isAsync) {
    // An async generator awaits what it returns, inside any `try`.
    body.emit(`if (${helpers.isNot(maker.kind, value)}) ${value} = await ${value};`);
    if (hasCleanup) letCallerGoOn(returned.operand, body);
  }
  if (hasCleanup) body.emit(`${body.variable("Return")} = ${value}; break ${body.label("Exit")};`);
  else body.emit(`return ${helpers.returned(maker)}(${value});`);
}

/** A `return` in a `finally` may be undone there, and then the one that was under way stands. */
export function keepingReturn(finalizer: Code, body: Body): Code {
  const [kept, returned] = [body.variable(), body.variable("Return")];
  return js`{ ${kept} = ${returned}; ${finalizer} ${returned} = ${kept}; }`;
}

/** Puts the end of the function after a body's statements. */
export function withEnding(statements: Code, body: Body): Code {
  const { helpers, maker } = body.surroundings;
  const reachEnd = body.collect(() => exit(body));
  if (!body.traits.hasCleanup) return js`${statements}; ${reachEnd}`;
  const failure = body.variable("Failure");
  const outcome = `${failure} ? ${helpers.failed(maker)}(${failure}) : ${helpers.returned(maker)}(${body.variable("Return")})`;
  return js`${body.label("Exit")}: { ${statements}; ${reachEnd}} return ${outcome};`;
}
