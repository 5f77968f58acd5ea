import type { Settled } from "../runtime/outcome.js";
import { type Downstream, NOTHING, type Open, Stage } from "./stage.js";

/** Polling goes from stage to stage on the JavaScript stack, so a relay breaks the chain after this many. */
const LONGEST_CHAIN = 100;

/** Opens the stage that gives its items to `downstream`. */
export const connect = (downstream: Downstream, open: Open): Stage =>
  downstream.depth % LONGEST_CHAIN === LONGEST_CHAIN - 1 ? new Relay(downstream, open) : open(downstream);

/** Fetches each item that it is asked for in a turn of its own. */
class Relay extends Stage {
  private upstream: Stage | undefined = undefined;
  private upstreamResult: Settled | undefined = undefined;
  private item: unknown = NOTHING;
  private wanted = false;

  constructor(
    downstream: Downstream,
    private readonly source: Open,
  ) {
    super("a long Stream", downstream);
  }

  override poll(): unknown {
    const { item } = this;
    this.item = NOTHING;
    this.wanted = item === NOTHING;
    this.schedule();
    return item;
  }

  override onReady(): void {
    this.schedule();
  }

  override onEnd(result: Settled): void {
    this.upstreamResult = result;
    this.schedule();
  }

  protected begin(): void {
    this.upstream = this.source(this);
    this.downstream.onReady(this);
  }

  protected override advance(): void {
    if (this.item !== NOTHING) return;
    if (this.upstreamResult) this.end(this.upstreamResult);
    else if (this.wanted) {
      this.item = this.pull(this.upstream);
      if (this.item !== NOTHING) this.downstream.onReady(this);
    }
  }
}
