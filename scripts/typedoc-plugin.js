// Fits TypeDoc to two things that it does not read by itself.
import { Comment, Converter, ReflectionKind, TypeScript as ts } from "typedoc";

const { Alias, Type } = ts.SymbolFlags;

/** Result, Option, Validation and Task are each an imported namespace and a type. TypeDoc sees only the namespace. */
function addTypesBehindNamespaces(context, module) {
  const { checker } = context;
  for (const exported of checker.getExportsOfModule(context.getSymbolFromReflection(module))) {
    const local = exported.flags & Alias ? checker.getImmediateAliasedSymbol(exported) : undefined;
    if (!local || !(local.flags & Alias) || !(local.flags & Type)) continue;
    const typeOnly = Object.assign(Object.create(local), {
      flags: local.flags & Type,
      declarations: local.declarations.filter((node) => !ts.isNamespaceImport(node)),
    });
    context.converter.convertSymbol(context.withScope(module), typeOnly);
  }
}

/** Signatures link to the namespace, so it points on to the type. */
function linkNamespacesToTypes({ project }) {
  for (const namespace of project.getReflectionsByKind(ReflectionKind.Namespace)) {
    const { name, parent } = namespace;
    const target = parent.children.find((child) => child.name === name && child !== namespace);
    if (!target) continue;
    namespace.comment = new Comment([
      { kind: "text", text: "The functions that build or combine values of the type " },
      { kind: "inline-tag", tag: "@link", text: name, target },
      { kind: "text", text: "." },
    ]);
  }
}

export function load(app) {
  app.converter.on(Converter.EVENT_CREATE_DECLARATION, (context, reflection) => {
    if (reflection.kind !== ReflectionKind.Module) return;
    // A module goes by the name that users import, not by its folder.
    reflection.name = reflection.name === "index" ? "tworail" : `tworail/${reflection.name}`;
    addTypesBehindNamespaces(context, reflection);
  });
  app.converter.on(Converter.EVENT_RESOLVE_BEGIN, linkNamespacesToTypes);
}
