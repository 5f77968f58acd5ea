import { misuse } from "../core/misuse.js";
import { ok } from "../result/result.js";
import type { Fiber } from "../runtime/fiber.js";
import { instruction, type Next } from "../runtime/instruction.js";
import { follow } from "../runtime/step.js";
import type { KeptValues } from "./kept-values.js";
import { SharedRun } from "./shared-run.js";

/** What a TaskCache keeps, and what it is loading. No key is in both. */
export class CacheState {
  private readonly loading = new Map<unknown, SharedRun>();

  constructor(
    private readonly load: (key: unknown) => unknown,
    private readonly ttl: (value: unknown) => number,
    private readonly kept: KeptValues,
  ) {}

  get(caller: Fiber, key: unknown): Next {
    const kept = this.kept.use(key);
    if (kept) return ok(kept.value);
    const run = this.loading.get(key);
    if (run?.contains(caller))
      throw misuse(
        "TaskCache.get",
        "a key whose load is not waiting for this one",
        key,
        "It would never end.",
      );
    return (run ?? this.start(caller, key)).join(caller);
  }

  delete(key: unknown): void {
    this.kept.delete(key);
    this.loading.delete(key);
  }

  deleteValue(key: unknown, value: unknown): void {
    if (Object.is(this.kept.peek(key)?.value, value)) this.kept.delete(key);
  }

  clear(): void {
    this.kept.clear();
    this.loading.clear();
  }

  private start(caller: Fiber, key: unknown): SharedRun {
    const { load, ttl, loading } = this;
    const run: SharedRun = new SharedRun(caller, () => {
      if (loading.get(key) === run) loading.delete(key);
    });
    loading.set(key, run);
    // This frame is below the scope, so a value is kept only if the load's cleanups succeed too.
    run.fiber.afterOk((_, value) => {
      const ms = ttl(value);
      if (loading.get(key) === run) this.kept.keep(key, value, ms);
      return ok(value);
    });
    run.fiber.openScope();
    run.fiber.resume(instruction((fiber) => follow(fiber, "TaskCache", load(key), load)));
    return run;
  }
}
