import { type Exit, Task, TaskCache } from "tworail";
import type { Model, Witness } from "./witness.ts";

/** One run of the load. It is also the value that it gives. */
interface Load {
  readonly key: number;
  exit?: Exit;
  expires?: number;
  /** A second load of its key began although it had not been deleted, so it must have been cancelled. */
  replaced?: true;
}

interface Call {
  readonly store: object;
  load: Load | undefined;
}

export class CacheModel implements Model {
  private readonly cache: TaskCache<number, Load, unknown>;
  private readonly running = new Set<Load>();
  private readonly shared = new Map<number, Load>();
  private readonly kept = new Map<number, Load>();
  private readonly lastLoaded = new Map<number, Load>();
  private readonly waiting = new Set<Call>();
  private readonly witness: Witness;

  constructor(
    witness: Witness,
    { ttl, max }: { ttl: number; max: number },
    body: (key: number, store: object) => Task<unknown, unknown>,
  ) {
    this.witness = witness;
    const keep = (load: Load) => {
      load.expires = performance.now() + ttl;
      this.lastLoaded.set(load.key, load);
      if (this.unshare(load) && ttl > 0) this.kept.set(load.key, load);
      for (const key of this.kept.keys()) if (this.kept.size > max) this.kept.delete(key);
      witness.point();
      return ttl;
    };
    this.cache = new TaskCache((key: number) => this.load(key, body), { ttl: keep, max });
  }

  get(key: number, store: object): Task<unknown, unknown> {
    return Task.from(() => {
      const kept = this.kept.get(key);
      const isFresh = kept && performance.now() < (kept.expires ?? 0);
      this.kept.delete(key);
      if (isFresh) this.kept.set(key, kept);
      const call = { store, load: isFresh ? kept : this.shared.get(key) };
      this.waiting.add(call);
      return this.cache.get(key).finally((exit) => {
        this.waiting.delete(call);
        this.checkAnswer(call.load, exit);
        this.witness.point();
      });
    });
  }

  delete(key: number): void {
    this.kept.delete(key);
    this.shared.delete(key);
    this.cache.delete(key);
  }

  deleteValue(key: number): void {
    const value = this.lastLoaded.get(key) ?? { key };
    if (this.kept.get(key) === value) this.kept.delete(key);
    this.cache.delete(key, value);
  }

  clear(): void {
    this.kept.clear();
    this.shared.clear();
    this.cache.clear();
  }

  checkAtRest(): void {
    const awaited = new Set(Array.from(this.waiting, ({ load }) => load));
    for (const load of awaited)
      this.witness.check(load && !load.exit, "a caller was left waiting for no load");
    for (const load of this.running) this.witness.check(awaited.has(load), "a load outlived its callers");
  }

  private load(key: number, body: (key: number, store: object) => Task<unknown, unknown>) {
    const { witness } = this;
    const load: Load = { key };
    const first = Array.from(this.waiting).at(-1) as Call;
    witness.check(!first.load?.exit, "a value that was kept was loaded again");
    if (first.load) first.load.replaced = true;
    first.load = load;
    this.running.add(load);
    this.shared.set(key, load);
    return body(key, first.store)
      .map(() => load)
      .finally((exit) => {
        load.exit = exit;
        this.running.delete(load);
        if (exit.kind !== "ok") this.unshare(load);
        witness.check(
          !load.replaced || exit.kind === "cancelled" || exit.kind === "thrown",
          "a load was not shared",
        );
      });
  }

  private unshare(load: Load): boolean {
    return this.shared.get(load.key) === load && this.shared.delete(load.key);
  }

  private checkAnswer(load: Load | undefined, exit: Exit): void {
    const { witness } = this;
    if (exit.kind === "ok") witness.check(exit.value === load, "a caller got the value of another load");
    if (exit.kind === "err")
      witness.check(
        load?.exit?.kind === "err" && load.exit.error === exit.error,
        "a caller got the wrong Err",
      );
    const isLast = !Array.from(this.waiting).some((call) => call.load === load);
    witness.check(!isLast || load?.exit, "the last caller did not wait for the load's cleanup");
  }
}
