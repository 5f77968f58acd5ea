import { err, Task } from "tworail";
import { BreakerModel } from "./breaker-model.ts";
import { CacheModel } from "./cache-model.ts";
import { ChannelModel } from "./channel-model.ts";
import { RateLimitModel, SemaphoreModel } from "./limit-models.ts";
import { type ChannelCall, KEYS, type Program, type Scenario } from "./scenario.ts";
import { context, type Model, type Witness } from "./witness.ts";

type AnyTask = Task<unknown, unknown>;

/**
 * `store` is the context that a program must see. `rank` rules out deadlocks of the program's own making: it may wait
 * only for what comes later among the outer Semaphore, the keys in order, and the inner Semaphore.
 */
interface Place {
  readonly store: object;
  readonly rank: number;
}

/** The shared things of one scenario, and the Tasks that use them. */
export class World {
  readonly channels: ChannelModel[];
  readonly models: Model[];
  private readonly outer: SemaphoreModel;
  private readonly inner: SemaphoreModel;
  private readonly rate: RateLimitModel;
  private readonly breaker: BreakerModel;
  private readonly cache: CacheModel;
  private readonly witness: Witness;

  constructor(witness: Witness, scenario: Scenario) {
    this.witness = witness;
    this.channels = [new ChannelModel(witness, scenario.capacity), new ChannelModel(witness, 1)];
    this.outer = new SemaphoreModel(witness, scenario.permits);
    this.inner = new SemaphoreModel(witness, scenario.permits);
    this.rate = new RateLimitModel(witness, scenario.rate);
    this.breaker = new BreakerModel(witness, scenario.breaker);
    this.cache = new CacheModel(witness, scenario.cache, (key, store) =>
      this.build(scenario.loads[key] as Program, { store, rank: key }),
    );
    this.models = [...this.channels, this.outer, this.inner, this.rate, this.breaker, this.cache];
  }

  build(program: Program, place: Place): AnyTask {
    const enter = Task.ok().tap(() => {
      this.witness.check(context.getStore() === place.store, "a callback ran in the wrong context");
      this.witness.point();
    });
    return enter.and(this.buildBare(program, place));
  }

  private buildBare(program: Program, place: Place): AnyTask {
    const build = (part: Program, changed?: Partial<Place>) => this.build(part, { ...place, ...changed });
    const act = (action: () => void) => Task.ok().tap(action);
    switch (program.op) {
      case "sleep":
        return Task.sleep(program.ms);
      case "hop":
        return Task.try(() => Promise.resolve());
      case "fail":
        return Task.from(() => err({}));
      case "crash":
        return act(() => {
          const defect = new Error("a bug");
          this.witness.unreported.add(defect);
          throw defect;
        });
      case "send":
      case "receive":
        return this.channel(program).call(program.op, program.timeout);
      case "trySend":
      case "close":
        return act(() => this.channel(program)[program.op]());
      case "select":
        return this.select(program.calls, program.ms);
      case "get":
        return program.key > place.rank ? this.cache.get(program.key, place.store) : Task.sleep(1);
      case "delete":
        return act(() => this.cache.delete(program.key));
      case "deleteValue":
        return act(() => this.cache.deleteValue(program.key));
      case "clear":
        return act(() => this.cache.clear());
      case "pause":
        return act(() => this.rate.pause(program.ms));
      case "rate":
      case "breaker":
        return this[program.op].guard(build(program.body));
      case "semaphore": {
        const rank = program.inner ? KEYS : -1;
        if (rank <= place.rank) return build(program.body);
        return (program.inner ? this.inner : this.outer).guard(
          build(program.body, { rank }),
          program.permits,
        );
      }
      case "sequence":
        return Task.forEach(program.parts, (part) => build(part).result());
      case "all":
        return Task.all(program.parts.map((part) => build(part)));
      case "race":
        return Task.race(program.parts.map((part) => build(part)));
      case "fork":
        return Task.gen(function* () {
          yield* build(program.other).fork();
          yield* build(program.body);
        });
      case "finally":
        return build(program.body).finally(() => build(program.other).result());
      case "timeout":
        return build(program.body).timeout(program.ms);
      case "shield":
        return build(program.body).shield();
      case "recover":
        return build(program.body).result();
      case "provide": {
        const store = {};
        return build(program.body, { store }).provide(context, store);
      }
    }
  }

  private channel({ channel }: { channel: number }): ChannelModel {
    return this.channels[channel] as ChannelModel;
  }

  private select(calls: ChannelCall[], ms: number): AnyTask {
    return Task.from(() => {
      let moved = 0;
      const members = calls.map((call) => this.channel(call).call(call.op, undefined, () => moved++));
      return Task.race([...members, Task.sleep(ms).map(() => "nothing")]).finally((exit) => {
        const winners = exit.kind === "ok" && exit.value !== "nothing" ? 1 : 0;
        const fits = exit.kind === "cancelled" ? moved <= 1 : moved === winners;
        this.witness.check(fits, "a loser of a race moved an item");
      });
    });
  }
}
