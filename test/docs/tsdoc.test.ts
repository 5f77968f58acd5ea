import ts from "typescript";
import { expect, it } from "vitest";
import { exportsOf } from "./support/exports.ts";
import { read } from "./support/sources.ts";

const { exports } = JSON.parse(read("package.json")) as { exports: object };
const entries = Object.keys(exports).filter((entry) => !entry.endsWith(".json"));

/** The interfaces whose methods users call. The rest describe what users pass in. */
const HANDED_OUT = /Methods$|^(Running|Multi|TaggedErrorBase|TaggedErrorClass)$/;

const { Alias, Class, Function, Method, ValueModule, Variable } = ts.SymbolFlags;

/** Each public value and method of an entry point, with the TSDoc that an editor shows for it. */
function publicItems(entry: string): [name: string, doc: string][] {
  const { checker, symbols } = exportsOf(entry);
  const visit = (name: string, found: ts.Symbol): [string, string][] => {
    const symbol = found.flags & Alias ? checker.getAliasedSymbol(found) : found;
    // A name that is both a type and a namespace is an alias of the namespace only as a value.
    const value = checker.getTypeOfSymbol(found).getSymbol();
    const members = [
      ...(value && value.flags & ValueModule && !(value.flags & Class)
        ? checker.getExportsOfModule(value)
        : []),
      ...(symbol.flags & Class || HANDED_OUT.test(name) ? (symbol.members?.values() ?? []) : []),
    ].filter((member) => member.flags & (Alias | Function | Method) && !member.name.startsWith("__"));
    const declarations = symbol.declarations ?? [];
    const doc = declarations.flatMap((node) => ts.getJSDocCommentsAndTags(node).map((tag) => tag.getText()));
    const isOverride = name.endsWith(".toJSON") && declarations.some(ts.isMethodDeclaration);
    return [
      ...(symbol.flags & (Class | Function | Method | Variable) && !isOverride
        ? [[name, doc.join("\n")] satisfies [string, string]]
        : []),
      ...members.flatMap((member) => visit(`${name}.${member.name}`, member)),
    ];
  };
  // Beside a default export, the named ones are only its fields, repeated for `require`.
  const main = symbols.filter((symbol) => symbol.name === "default");
  return (main.length > 0 ? main : symbols).flatMap((symbol) => visit(symbol.name, symbol));
}

it("sees functions, classes, methods and the members of namespaces", () => {
  expect(publicItems(".").map(([name]) => name)).toEqual(
    expect.arrayContaining([
      "ok",
      "Task.try",
      "Semaphore",
      "Semaphore.guard",
      "ResultMethods.map",
      "Running.join",
    ]),
  );
});

it.each(entries)("every function, method and class of %s has TSDoc with an example", (entry) => {
  const items = publicItems(entry);
  expect(items).not.toEqual([]);
  expect(items.filter(([, doc]) => !/```tsx?\n/.test(doc)).map(([name]) => name)).toEqual([]);
});
