import { err, ok } from "../result/result.js";
import type { Settled } from "../runtime/outcome.js";
import { trace } from "../runtime/trace.js";
import { passes } from "../task/arguments.js";
import { connect } from "./relay.js";
import { type Downstream, NOTHING, type Open, Stage } from "./stage.js";

export type Callback = (payload: unknown) => unknown;

/** A stage with one stage before it, and what its method was given. As it stands, it passes every item on. */
export class Transform<Argument> extends Stage {
  protected upstream: Stage | undefined = undefined;

  constructor(
    name: string,
    downstream: Downstream,
    private readonly source: Open,
    protected readonly argument: Argument,
  ) {
    super(name, downstream);
  }

  override poll(): unknown {
    return this.pull(this.upstream);
  }

  protected begin(): void {
    this.upstream = connect(this, this.source);
  }
}

export class Mapping extends Transform<Callback> {
  override poll(): unknown {
    const { argument: f } = this;
    const item = this.pull(this.upstream);
    return item === NOTHING ? NOTHING : f(item);
  }
}

export class Filtering extends Transform<Callback> {
  override poll(): unknown {
    const { argument: test } = this;
    for (;;) {
      const item = this.pull(this.upstream);
      if (item === NOTHING || passes(this.name, test(item))) return item;
    }
  }
}

export class MappingErr extends Transform<Callback> {
  override onEnd(result: Settled): void {
    const { argument: f } = this;
    const mapped = result.ok ? result : err(f(result.error));
    if (!mapped.ok) trace(this.fiber, mapped.error);
    this.end(mapped);
  }
}

export class Taking extends Transform<number> {
  private taken = 0;

  override poll(): unknown {
    const item = this.pull(this.upstream);
    if (item !== NOTHING && ++this.taken === this.argument) this.end(ok());
    return item;
  }

  protected override begin(): void {
    if (this.argument === 0) this.end(ok());
    else super.begin();
  }
}
