import { ok } from "../result/result.js";
import type { Settled } from "../runtime/outcome.js";
import { NOTHING } from "./stage.js";
import { Transform } from "./transform.js";

export class Collecting extends Transform<undefined> {
  private readonly items: unknown[] = [];

  override onReady(): void {
    this.schedule();
  }

  override onEnd(result: Settled): void {
    this.end(result.ok ? ok(this.items) : result);
  }

  protected override advance(): void {
    for (let item; (item = this.pull(this.upstream)) !== NOTHING;) this.items.push(item);
  }
}
