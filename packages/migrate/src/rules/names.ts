import ts from "typescript";
import { isJavaScript } from "../analysis/syntax.js";
import type { Types } from "../analysis/types.js";
import { type Binding, type ImportSite, importSitesOf, SURVIVORS } from "./bindings.js";

type Export = "ok" | "err" | "Result" | "Task" | "Validation" | "OkOf" | "ErrOf";

export interface Addition {
  readonly exported: Export;
  readonly isTypeOnly: boolean;
}

/** `TworailTask` for `Task`, and `tworailOk` for `ok`. */
function aliasOf(exported: Export): string {
  if (exported === "ok") return "tworailOk";
  return exported === "err" ? "tworailErr" : `Tworail${exported}`;
}

/** Finds a name for one of tworail's exports at a place in a file, and notes what must be imported for it. */
export class Names {
  readonly sites: ImportSite[];
  /** New imports, by their local names. */
  readonly added = new Map<string, Addition>();
  /** The file's own imports that new code uses. */
  readonly reused = new Set<ts.Identifier>();

  constructor(
    private readonly file: ts.SourceFile,
    private readonly types: Types,
  ) {
    this.sites = importSitesOf(file, types);
  }

  value(exported: Export, at: ts.Node): string {
    return this.find(exported, at, false);
  }

  type(exported: Export, at: ts.Node): string {
    // An import would turn a file of global declarations into a module, and JavaScript cannot import a type.
    const cannotImport = isJavaScript(this.file) || !ts.isExternalModule(this.file);
    return cannotImport ? `import("tworail").${exported}` : this.find(exported, at, true);
  }

  private find(exported: Export, at: ts.Node, isTypeOnly: boolean): string {
    const meaningOf = (name: string, place: ts.Node): ts.Declaration | undefined =>
      this.types.checker.resolveName(name, place, ts.SymbolFlags.All, false)?.declarations?.[0];

    for (const site of this.sites) {
      const isOurs = site.isDirect || site.source.text === "tworail";
      const { namespace } = site;
      if (
        isOurs &&
        namespace &&
        (isTypeOnly || !site.isTypeOnly) &&
        meaningOf(namespace.text, at) === namespace.parent
      ) {
        this.reused.add(namespace);
        return `${namespace.text}.${exported}`;
      }
      for (const member of site.members ?? []) {
        const binding = site.bindings.find((candidate) => candidate.member === member);
        const name =
          binding?.exported ?? (isOurs ? (member.propertyName ?? member.name).getText() : undefined);
        const local = member.name.getText();
        if (name !== exported || meaningOf(local, at) !== member) continue;
        const lacksValue = !isTypeOnly && ts.isTypeOnlyImportDeclaration(member);
        if (lacksValue && binding) return this.add(local, exported, false);
        if (lacksValue) continue;
        if (binding) this.reused.add(binding.local);
        return local;
      }
    }

    const isFree = (name: string): boolean =>
      [meaningOf(name, at), meaningOf(name, this.file)].every((found) => !found || this.vanishes(found));
    let local = isFree(exported) ? exported : aliasOf(exported);
    while (!isFree(local)) local += "_";
    return this.add(local, exported, isTypeOnly);
  }

  /** Whether a declaration is an import that tworail has no export for, such as `ResultAsync as Task`. */
  private vanishes(declaration: ts.Node): boolean {
    const isIt = ({ member, exported }: Binding): boolean =>
      member === declaration && !SURVIVORS.test(exported);
    return this.sites.some(({ bindings }) => bindings.some(isIt));
  }

  private add(local: string, exported: Export, isTypeOnly: boolean): string {
    this.added.set(local, {
      exported,
      isTypeOnly: isTypeOnly && (this.added.get(local)?.isTypeOnly ?? true),
    });
    return local;
  }
}
