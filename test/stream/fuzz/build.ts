import { err, ok, Stream, Task } from "tworail";
import {
  endingOf,
  isKept,
  itemsOf,
  join,
  type Program,
  rename,
  spread,
  type Stage,
  type Work,
} from "./program.ts";
import { buildSource } from "./sources.ts";
import type { Witness } from "./witness.ts";

/** A stream, and the items that it has given so far. */
export interface Built {
  stream: Stream<string, string>;
  given: string[];
}

/** A part's `id` begins with that of the part which it feeds, and is also the error that it fails with. */
interface Place {
  id: string;
  /** Whether, by the end, the part must have given all its items and ended Ok. */
  isComplete: () => boolean;
}

/** The `f` of a traverse or a forEach. */
export function worker(witness: Witness, id: string, { concurrency, pace, failure }: Work, begun: string[]) {
  let running = 0;
  return (item: string, index: number) => {
    const how = failure?.at === index && failure.how;
    witness.same(index, begun.push(item) - 1, `an index of ${id}`);
    witness.check(++running <= concurrency, `${id} passed its concurrency`);
    witness.step(id);
    const released = () => (running--, how === "cleanup" && witness.crash(id));
    return witness
      .hold(id, pace, released)
      .and(witness.pause(pace, index))
      .andThen(() => {
        witness.step(id);
        if (how === "throw") witness.crash(id);
        return how === "err" ? err(id) : ok(rename(item));
      });
  };
}

/** Builds a program, and has the witness hold each stage against the same operation on an array of its input. */
export class Builder {
  constructor(private readonly witness: Witness) {}

  build(program: Program, place: Place): Built {
    const given: string[] = [];
    const stream = this.unwatched(program, place, given).map((item) => {
      given.push(item);
      this.witness.step(place.id);
      return item;
    });
    return { stream, given };
  }

  private failedIn(id: string) {
    const { exit } = this.witness;
    return exit?.kind === "err" && String(exit.error).startsWith(id);
  }

  /** What a part gave is the start of what was expected, and all of it if `isWhole`. */
  private expectGiven(id: string, given: string[], expected: () => string[], isWhole: () => boolean) {
    this.witness.atRest.push(() =>
      this.witness.same(
        given,
        isWhole() ? expected() : expected().slice(0, given.length),
        `the items of ${id}`,
      ),
    );
  }

  private unwatched(program: Program, place: Place, given: string[]): Built["stream"] {
    const { witness } = this;
    const { id, isComplete } = place;
    if ("from" in program) return this.stage(program, place, given);
    const isWhole = () => isComplete() || this.failedIn(id);
    if (program.kind !== "merge") {
      this.expectGiven(id, given, () => itemsOf(program, id), isWhole);
      witness.atRest.push(() =>
        witness.check(!isComplete() || endingOf(program) === "ok", `${id} failed unseen`),
      );
      return buildSource({ witness, source: program, id, given });
    }
    const inputs = program.inputs.map((input, n) => this.build(input, { id: `${id}/${n}`, isComplete }));
    inputs.forEach((input, n) =>
      witness.atRest.push(() => {
        const own = given.filter((item) => input.given.includes(item));
        witness.same(own, isWhole() ? input.given : input.given.slice(0, own.length), `input ${n} of ${id}`);
      }),
    );
    return Stream.merge(inputs.map(({ stream }) => stream));
  }

  private stage(stage: Stage, { id, isComplete }: Place, given: string[]): Built["stream"] {
    const { witness } = this;
    const isCutOff = () => stage.kind === "take" && given.length === stage.count;
    const from = this.build(stage.from, { id: `${id}/from`, isComplete: () => isComplete() && !isCutOff() });
    const { stream, given: taken } = from;
    // An earlier stage's Err comes behind every item.
    const isWhole = () => isComplete() || this.failedIn(`${id}/from`);
    const expect = (expected: () => string[]) => this.expectGiven(id, given, expected, isWhole);
    const watched =
      <T, U>(f: (item: T) => U) =>
      (item: T) => (witness.step(id), f(item));

    switch (stage.kind) {
      case "map":
        expect(() => taken.map(rename));
        return stream.map(watched(rename));
      case "filter":
        expect(() => taken.filter(isKept));
        return stream.filter(watched(isKept));
      case "mapErr":
        expect(() => taken);
        return stream.mapErr(watched(rename));
      case "spread":
        expect(() => taken.flatMap(spread));
        return stream.flatMap(watched(spread));
      case "take":
        expect(() => taken);
        witness.atRest.push(() => witness.check(taken.length <= stage.count, `${id} asked for too many`));
        return stream.take(stage.count);
      case "batch": {
        const batches: string[][] = [];
        witness.atRest.push(() => {
          const passed = batches.flat();
          const isFull = ({ length }: string[]) => length === stage.size;
          witness.same(passed, isWhole() ? taken : taken.slice(0, passed.length), `the batches of ${id}`);
          witness.check(
            batches.every(({ length }) => length > 0 && length <= stage.size),
            `${id} cut badly`,
          );
          witness.check(stage.ms !== undefined || batches.slice(0, -1).every(isFull), `${id} cut early`);
        });
        const checkRoom = (item: string) => {
          witness.check(taken.length - batches.flat().length <= stage.size, `${id} passed its size`);
          return item;
        };
        return stream
          .map(checkRoom)
          .batch(stage)
          .map((batch) => (batches.push(batch), join(batch)));
      }
      case "traverse": {
        const { work, ordered, window = work.concurrency } = stage;
        const f = worker(witness, id, work, []);
        // With no order to keep, the values that came first are expected first, and then each of the others.
        const early = () => (ordered ? [] : given.filter((value) => taken.map(rename).includes(value)));
        expect(() => [...new Set([...early(), ...taken.map(rename)])]);
        return stream.traverse(
          (item, index): Task<string, string> => {
            witness.check(taken.length - given.length <= window, `${id} passed its window`);
            return f(item, index);
          },
          { concurrency: work.concurrency, window: stage.window, ordered },
        );
      }
      case "flatMap": {
        const inners: Built[] = [];
        expect(() => inners.flatMap((inner) => inner.given));
        witness.atRest.push(() =>
          witness.check(!isWhole() || inners.length === taken.length, `${id} lost an item`),
        );
        return stream.flatMap(() => {
          const index = inners.length;
          const isComplete = () => index < inners.length - 1 || isWhole();
          const inner = this.build(stage.inner, { id: `${id}/inner${index}.`, isComplete });
          inners.push(inner);
          witness.step(id);
          return inner.stream;
        });
      }
    }
  }
}
