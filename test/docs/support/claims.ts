import ts from "typescript";
import { commentsOf, nodesOf } from "./syntax.ts";

/** What a `// => …` or `// throws …` comment says of the statement before it. */
export interface Claim {
  readonly kind: "value" | "thrown";
  readonly text: string;
  /** Counted from 0, within the example. */
  readonly line: number;
}

/** What the probe saw when it reached a claim. */
export interface Observation {
  readonly claim: number;
  readonly kind: Claim["kind"];
  readonly text: string;
}

type Edit = [start: number, end: number, text: string];

const wrap = (node: ts.Node, before: string, after: string): Edit[] => [
  [node.getStart(), node.getStart(), before],
  [node.end, node.end, after],
];

function subjectOf(node: ts.Node): ts.Expression | undefined {
  if (ts.isExpressionStatement(node) || ts.isReturnStatement(node)) return node.expression;
  return ts.isVariableStatement(node) ? node.declarationList.declarations.at(-1)?.initializer : undefined;
}

function observe(statement: ts.Node, kind: Claim["kind"], id: number): Edit[] | undefined {
  const subject = subjectOf(statement);
  if (!subject) return undefined;
  if (kind === "thrown") {
    return wrap(
      statement,
      "try { ",
      `; $probe.value(${id}); } catch (cause) { $probe.thrown(${id}, cause); }`,
    );
  }
  if (ts.isCallExpression(subject) && subject.expression.getText() === "console.log") {
    return [[subject.getStart(), subject.expression.end, `$probe.printer(${id})`]];
  }
  return wrap(subject, `$probe.value(${id}, (`, "))");
}

/**
 * Finds an example's claims, and rewrites it, line for line, to report to `$probe` at each one.
 * A claim that follows no statement gets no probe, so it fails as never reached.
 */
export function instrument(source: ts.SourceFile): { code: string; claims: Claim[] } {
  const statements = nodesOf(source).filter(subjectOf).reverse();
  const claims: Claim[] = [];
  const edits: Edit[] = [];
  for (const { pos, text } of commentsOf(source)) {
    const [, marker, shown = ""] = /^\/[/*]\s*(=>|throws\b)(.*)/.exec(text) ?? [];
    if (!marker) continue;
    const kind = marker === "=>" ? "value" : "thrown";
    const end = source.text.slice(0, pos).trimEnd().length;
    const statement = statements.find((node) => node.end === end);
    edits.push(...((statement && observe(statement, kind, claims.length)) ?? []));
    claims.push({ kind, text: shown.trim(), line: source.getLineAndCharacterOfPosition(pos).line });
  }
  const code = edits
    .sort(([a], [b]) => b - a)
    .reduce((text, [start, end, insert]) => text.slice(0, start) + insert + text.slice(end), source.text);
  return { code, claims };
}

/** Whitespace and the kind of quotation mark are layout, not content. */
const normal = (text: string): string => text.replace(/\\*["'`]/g, '"').replace(/\s/g, "");

/** What is wrong with a claim, given all that the probe saw there. */
export function refute(claim: Claim, seen: Observation[]): string | undefined {
  const shown = claim.kind === "value" ? `shows ${claim.text}` : `says that it throws ${claim.text}`;
  if (seen.length === 0) return `${shown}, but follows no statement that ran`;
  const wrong = seen.find(
    ({ kind, text }) =>
      kind !== claim.kind ||
      !(kind === "value" ? normal(text) === normal(claim.text) : normal(text).includes(normal(claim.text))),
  );
  if (!wrong) return undefined;
  if (wrong.kind === "thrown") return `${shown}, but it throws ${wrong.text}`;
  return claim.kind === "value"
    ? `${shown}, but the value is ${wrong.text}`
    : `${shown}, but it does not throw`;
}
