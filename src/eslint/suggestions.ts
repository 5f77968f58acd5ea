import type { TSESLint, TSESTree } from "@typescript-eslint/utils";
import type { Blocks } from "./blocks.js";
import type { Edits } from "./edits.js";
import { importingTask } from "./imports.js";
import type { MessageId } from "./messages.js";
import type { Cold, Kind } from "./shapes.js";
import { enclosingFunction } from "./syntax.js";
import type { Types } from "./types.js";

type Node = TSESTree.Node;

/** @internal */
export type Suggestion = TSESLint.SuggestionReportDescriptor<MessageId>;

const UNWRAPS: Record<Kind, Kind[]> = { Result: ["Result"], Option: ["Option"], Task: ["Task", "Result"] };

/**
 * The call that makes a Task of each cold value.
 * @internal
 */
export const TO_TASK: Record<Cold, string> = { Task: "", Stream: ".toArray()", Multi: ".commit()" };

/**
 * A suggestion that is named after the code that it brings in.
 * @internal
 */
export const rewrite = (code: string, fix: TSESLint.ReportFixFunction | undefined): Suggestion[] =>
  fix ? [{ messageId: "rewrite", data: { code }, fix }] : [];

/**
 * The suggestions that several checks share. Each is an empty list where it would not give working code.
 * @internal
 */
export class Suggestions {
  constructor(
    private readonly source: TSESLint.SourceCode,
    private readonly types: Types,
    private readonly blocks: Blocks,
    private readonly edits: Edits,
  ) {}

  delegate(node: Node, { awaited = false } = {}): Suggestion[] {
    const block = this.blocks.around(node);
    if (!block || (awaited && !enclosingFunction(node)?.async)) return [];
    if (!this.types.isAlways(node, UNWRAPS[block], { awaited })) return [];
    return [{ messageId: "addYield", fix: this.edits.delegate(node, { awaited }) }];
  }

  discard(node: Node): Suggestion[] {
    return [{ messageId: "addVoid", fix: this.edits.discard(node) }];
  }

  run(node: Node, kind: Cold, prefix = ""): Suggestion[] {
    if (!this.types.isAlways(node, [kind], { orNullish: true })) return [];
    const calls = `${TO_TASK[kind]}.run()`;
    const fix = this.edits.append(node, this.types.isAlways(node, [kind]) ? calls : `?${calls}`, prefix);
    return kind === "Task" ? [{ messageId: "addRun", fix }] : rewrite(calls, fix);
  }

  /** Runs a value that nothing receives, in the way that suits its place. */
  start(node: Node, kind: Cold, prefix = this.awaitAt(node)): Suggestion[] {
    // Inside a Task block, `.run()` would start work that the block's cancellation cannot reach.
    if (this.blocks.around(node) !== "Task") return this.run(node, kind, prefix);
    if (kind === "Task") return this.delegate(node);
    if (!this.types.isAlways(node, [kind])) return [];
    const task = this.edits.asReceiver(node) + TO_TASK[kind];
    return rewrite(`yield* and ${TO_TASK[kind]}`, this.edits.delegateTo(node, task));
  }

  /** Runs an array of Tasks that nothing receives. */
  startAll(node: Node, prefix = this.awaitAt(node)): Suggestion[] {
    const all = `Task.all(${this.source.getText(node)})`;
    const edit =
      this.blocks.around(node) === "Task"
        ? this.edits.delegateTo(node, all)
        : this.edits.replace(node, `${prefix}${all}.run()`);
    return rewrite("Task.all", importingTask(this.source, node, edit));
  }

  private awaitAt(node: Node): string {
    return enclosingFunction(node)?.async ? "await " : "";
  }
}
