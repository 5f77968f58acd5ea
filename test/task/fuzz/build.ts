import { type AnyResult, type AnyTask, err, type Exit, ok, Task } from "tworail";
import { span } from "tworail/otel";
import type { Cleanup, Ending, Program } from "./program.ts";
import { sourceOf } from "./sources.ts";
import { type Place, provided, REASON, type Region, type Witness } from "./witness.ts";

type Node<Kind> = Program extends infer Each
  ? Each extends { kind: infer Kinds }
    ? Kind extends Kinds
      ? Each
      : never
    : never
  : never;

/** Turns a program into a Task whose every callback reports to the witness. */
export class Builder {
  constructor(private readonly witness: Witness) {}

  /** Deferred, so that each run of a part, such as each retry, gets regions of its own. */
  build(program: Program, place: Place): AnyTask {
    return Task.from(() => this.part(program, place));
  }

  private part(program: Program, place: Place): AnyTask {
    const { witness } = this;
    const build = (inner: Program) => this.build(inner, place);
    const point = (act?: "pass" | "throw") => witness.point(place, program.kind, act);
    switch (program.kind) {
      case "done":
        return program.ending === "ok" ? Task.ok(1) : Task.err("Failed");
      case "sync":
        return Task.from(() => (point(), this.settle(program.ending, place)));
      case "step":
        return this.step(program, place);
      case "callback":
        return this.callback(program, place);
      case "sleep":
        return Task.sleep(program.ms);
      case "event": {
        const name = Symbol("event");
        witness.after(program.ms, () => witness.emitter.emit(name));
        return Task.fromEvent(witness.emitter, name);
      }
      case "signal":
        return Task.signal().map((signal) => {
          signal.onabort = () =>
            witness.point({ ...place, shielded: true, region: { parent: undefined } }, "abort");
        });
      case "map":
      case "mapErr":
        return program.kind === "map"
          ? build(program.of).map(() => point(program.act))
          : build(program.of).mapErr(() => point(program.act));
      case "filter":
        return build(program.of).filter(
          () => (point(program.act), false),
          () => (point(), "Failed"),
        );
      case "orThrow":
        return build(program.of).orThrow(() => (point(program.act), witness.defect(place)));
      case "catchThrown":
        return build(program.of).catchThrown(
          (cause) => (witness.caught(cause), point(program.act), "Failed"),
        );
      case "andThen":
      case "orElse":
      case "check":
      case "catchTag":
      case "zip": {
        const first = build(program.of).mapErr(() => "Failed");
        const next = () => (
          point(program.act),
          program.promised ? Promise.resolve(ok()) : build(program.next)
        );
        if (program.kind === "zip") return first.zip(build(program.next));
        if (program.kind === "catchTag") return first.catchTag("Failed", next);
        return program.kind === "andThen"
          ? first.andThen(next)
          : program.kind === "check"
            ? first.check(next)
            : first.orElse(next);
      }
      case "tapIf":
      case "tapErrIf":
        return this.tap(program, place);
      case "finally":
        return build(program.of).finally(() => this.cleanup(program.cleanup, place, place.region));
      case "onCancel":
        return build(program.of).onCancel(() => this.cleanup(program.cleanup, place, place.region));
      case "use":
      case "defer": {
        const acquire = program.kind === "use" ? this.shielded(program.of, place) : Task.ok();
        const release = (resource: ReturnType<Witness["acquire"]>, exit: Exit) => {
          witness.release(resource, exit);
          return this.cleanup(program.cleanup, place, place.scope);
        };
        if (program.kind === "use")
          return Task.use(
            acquire.map(() => witness.acquire(place.scope)),
            release,
          );
        const resource = witness.acquire(place.scope);
        return Task.defer((exit) => release(resource, exit));
      }
      case "shield":
        return this.shielded(program.of, place).shield();
      case "abandonable": {
        const scope: Region = { parent: place.scope, abandonable: true };
        return this.build(program.of, { ...place, scope, region: scope })
          .abandonable()
          .onCancel(() => (witness.abandoned = scope.abandoned = true))
          .map(() => (scope.handedOver = true));
      }
      case "result":
        return build(program.of).result();
      case "semaphore": {
        const limit = witness.semaphores[place.permits];
        if (!limit) return build(program.of);
        const inner = this.build(program.of, { ...place, permits: place.permits + 1 });
        return limit.semaphore.guard(this.counted(inner, limit, limit.permits));
      }
      case "rateLimit":
        return witness.rateLimit.guard(
          Task.from(() => (witness.starts.push(performance.now()), build(program.of))),
        );
      case "fork":
        return this.fork(program.of, place);
      case "forkAndJoin":
        return this.fork(program.of, place).andThen((running) =>
          build(program.between).andThen(() => {
            point();
            if (program.cancels) void running.cancel();
            return running.join();
          }),
        );
      case "timeout":
        return this.within(place, (inner) => {
          const scope = { parent: inner.scope };
          return this.provisional(program.of, inner, scope)
            .timeout(program.ms)
            .finally(() => witness.checkReleased(scope));
        });
      case "provide": {
        const value = {};
        return this.build(program.of, { ...place, provided: value }).provide(provided, value);
      }
      case "span":
        return span("part", build(program.of), { tracer: witness.tracer });
      case "repeat": {
        let rounds = 0;
        const round = Task.from(() => {
          const scope = { parent: place.region, enclosing: place.scope };
          return this.build(program.of, { ...place, scope, region: scope });
        });
        return round.repeat({
          every: program.ms,
          until: () => (point(program.act), ++rounds === program.rounds),
        });
      }
      case "drainingFork":
        return this.drainingFork(program, place);
      case "retry":
        return this.retry(program, place);
      case "all":
      case "allSettled":
      case "validate":
      case "race":
      case "any":
        return this.within(place, (inner) => {
          const slots = { held: 0 };
          const limit = program.kind === "race" ? Infinity : program.limit;
          const scopes: Region[] = [];
          const members = program.members.map((member) => {
            const scope = { parent: inner.scope };
            scopes.push(scope);
            return this.counted(this.provisional(member, inner, scope), slots, limit);
          });
          const combine: (tasks: AnyTask[], options: { concurrency: number }) => AnyTask = Task[program.kind];
          return combine(members, { concurrency: limit }).finally(() => {
            for (const scope of scopes) witness.checkReleased(scope);
          });
        });
      case "traverse":
      case "forEach":
        return this.within(place, (inner) => this.overItems(program, inner));
      case "block":
      case "resource":
        return this.block(program, place);
    }
  }

  private settle(ending: Ending, place: Place): AnyResult {
    if (ending === "throw") throw this.witness.defect(place);
    return ending === "ok" ? ok(1) : err("Failed");
  }

  private step({ via, signal, ms, ending }: Node<"step">, place: Place): AnyTask {
    const { witness } = this;
    const state: { signal?: AbortSignal; settled?: boolean; rejection?: unknown; dropped?: boolean } = {};
    const call = async (context: { signal: AbortSignal }) => {
      witness.point(place, "step");
      if (signal !== "ignored") state.signal = context.signal;
      await new Promise<unknown>((resolve) => {
        witness.after(ms, () => resolve(undefined));
        if (signal === "obeyed") context.signal.onabort = resolve;
      });
      state.settled = true;
      if (ending !== "throw" || via === "try") return this.settle(ending === "ok" ? "ok" : "err", place);
      throw (state.rejection = witness.defect(place));
    };
    const task: AnyTask =
      via === "from"
        ? Task.from(call)
        : Task.try(
            (context) => call(context).then((result) => result.orThrow()),
            () => witness.point(place, "onThrow", ending === "throw" ? "throw" : "pass"),
          );
    return task.finally(({ kind }) => {
      witness.check(!state.signal || !!state.settled, "a step that took its signal was not waited for");
      const aborted = state.signal?.aborted;
      witness.finalChecks.push(() => {
        witness.check(state.signal?.aborted === aborted, "a step's signal aborted after its end");
        if (kind === "cancelled") witness.owed.delete(state.rejection);
      });
    });
  }

  private callback({ ms, ending, stop }: Node<"callback">, place: Place): AnyTask {
    const { witness } = this;
    return Task.fromCallback<unknown, unknown>((done) => {
      witness.point(place, "callback", ending === "throw" ? "throw" : "pass");
      const finish = () => done(this.settle(ending, place));
      if (ms === 2) finish();
      witness.after(ms, finish);
      const resource = witness.acquire({ parent: undefined });
      return () => (witness.release(resource), this.cleanup(stop, place, place.region));
    });
  }

  private tap({ kind, of, cleanup }: Node<"tapIf">, place: Place): AnyTask {
    const { witness } = this;
    const test = () => (witness.point(place, "test"), true);
    const look = () => {
      witness.point(place, "tap", cleanup.act);
      if (typeof cleanup.returns === "object")
        return this.build(cleanup.returns, place).orThrow(() => witness.defect(place));
      return cleanup.returns === "nothing" ? undefined : Promise.resolve();
    };
    const task = this.build(of, place);
    return kind === "tapIf" ? task.tapIf(test, look) : task.tapErrIf(test, look);
  }

  private cleanup({ act, returns }: Cleanup, outer: Place, region: Region): unknown {
    const { witness } = this;
    const scope = { parent: region, enclosing: outer.scope };
    const place = { ...outer, scope, region: scope, shielded: true };
    const shield = { scope: outer.scope, over: true };
    witness.shields.add(shield);
    witness.point(place, "cleanup", act);
    if (returns === "nothing") return undefined;
    shield.over = false;
    if (typeof returns === "object") {
      // Deferred first, so that it runs last in the cleanup's own scope.
      return Task.defer(() => (shield.over = true))
        .and(this.build(returns, place))
        .orThrow(() => witness.defect(place));
    }
    return new Promise<void>((resolve) => witness.after(1, resolve)).then(() => {
      shield.over = true;
      witness.point(place, "the end of a cleanup", returns === "rejection" ? "throw" : "pass");
    });
  }

  /** Work that its caller shields. */
  private shielded(program: Program, place: Place): AnyTask {
    return Task.from(() => {
      const shield = { scope: place.scope, over: false };
      this.witness.shields.add(shield);
      return this.build(program, { ...place, shielded: true }).finally(() => (shield.over = true));
    });
  }

  /** Nothing that is built inside may run once the Task has ended. */
  private within(place: Place, build: (inner: Place) => AnyTask, isScope = false): AnyTask {
    const region: Region = { parent: place.region, enclosing: place.scope };
    return build({ ...place, region, scope: isScope ? region : place.scope }).finally(
      () => (region.ended = true),
    );
  }

  /** Work that hands what it acquired on, unless it is cancelled. */
  private provisional(program: Program, place: Place, scope: Region): AnyTask {
    return this.build(program, { ...place, scope })
      .onCancel(() => (scope.cancelled = true))
      .finally(() => (scope.handedOver = !scope.cancelled));
  }

  private counted(task: AnyTask, slots: { held: number }, limit: number): AnyTask {
    return Task.from(() => {
      this.witness.check(++slots.held <= limit, "a limit was passed");
      return task.finally(() => slots.held--);
    });
  }

  private fork(program: Program, place: Place) {
    const scope = { parent: place.scope };
    return this.build(program, {
      ...place,
      scope,
      region: scope,
      forkOwners: [...place.forkOwners, place.scope],
    }).fork();
  }

  private drainingFork({ of, stop, grace }: Node<"drainingFork">, place: Place): AnyTask {
    const { witness } = this;
    const scope = { parent: place.scope };
    const resource = witness.acquire(place.scope);
    // The wait for the child is part of a cleanup.
    const waiting = { scope: place.scope, over: false };
    const child = this.build(of, { ...place, scope, region: scope, shielded: true });
    // Deferred first, so that it runs last in the child's scope.
    return Task.defer(() => (waiting.over = true))
      .and(child)
      .result()
      .onCancel((reason) => witness.check(reason !== REASON, "a cancellation reached a draining fork"))
      .fork({
        grace,
        stop: () => {
          witness.release(resource, { kind: "cancelled", reason: undefined });
          witness.shields.add(waiting);
          return this.cleanup(stop, place, place.scope);
        },
      });
  }

  private retry({ times, budget, ms, act, of }: Node<"retry">, place: Place): AnyTask {
    const { witness } = this;
    const attempts: Region[] = [];
    return Task.from(() => {
      const scope = { parent: place.scope };
      attempts.push(scope);
      witness.check(attempts.length <= times + 1, "there were too many attempts");
      return this.build(of, { ...place, scope });
    })
      .retry({
        times,
        budget,
        when: () => {
          const last = attempts.at(-1);
          const held = witness.resources.some(({ scope, releases }) => scope === last && releases === 0);
          witness.check(!held, "a failed attempt kept a resource");
          witness.point(place, "when");
          return true;
        },
        delay: () => (witness.point(place, "delay", act), ms),
      })
      .map(() => Object.assign(attempts.at(-1) ?? {}, { handedOver: true }));
  }

  private overItems(program: Node<"traverse">, place: Place): AnyTask {
    const { kind, limit, breaks } = program;
    const { witness } = this;
    const slots = { held: 0 };
    const items = sourceOf(program, place, witness, () => slots.held < limit);
    const toTask = (member: Program, index: number) => {
      const scope = { parent: place.region, enclosing: place.scope };
      witness.point(place, "item", index === 1 && breaks === "mapping" ? "throw" : "pass");
      // The slot is held until the item's scope has ended.
      const enter = Task.from(() => {
        witness.check(++slots.held <= limit, "a limit was passed");
        return Task.defer(() => slots.held--);
      });
      return enter.and(this.build(member, { ...place, scope, region: scope }));
    };
    const options = { concurrency: limit };
    return kind === "traverse" ? Task.traverse(items, toTask, options) : Task.forEach(items, toTask, options);
  }

  private block({ kind, steps, ending, guard }: Node<"block">, outer: Place): AnyTask {
    const { witness } = this;
    const body = function* (this: Builder, place: Place) {
      let closing = true;
      try {
        for (const step of steps) {
          yield* this.build(step, place);
          witness.point(place, "a block");
        }
        closing = false;
        return typeof ending === "object" ? this.build(ending, place) : this.settle(ending, place);
      } catch (cause) {
        closing = false;
        // A `finally` that fails replaces the defect, as the manual says.
        if (guard !== "none") witness.caught(cause);
        if (guard !== "catch") throw cause;
        return ok();
      } finally {
        if (typeof guard === "object")
          yield* closing ? this.shielded(guard, place) : this.build(guard, place);
      }
    };
    if (kind === "block") return this.within(outer, (place) => Task.fn(body).call(this, place), true);
    const scope: Region = { parent: outer.scope };
    return Task.resource(body)
      .call(this, { ...outer, scope })
      .finally((exit) => {
        const held = witness.resources.some(
          (resource) => resource.scope === scope && resource.releases === 0,
        );
        witness.check(exit.kind === "ok" || !held, "a resource block that failed kept a resource");
        scope.handedOver = exit.kind === "ok";
      });
  }
}
