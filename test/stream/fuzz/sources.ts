import { Channel, type Emit, err, ok, type StepContext, Stream, Task } from "tworail";
import { itemsOf, type Source } from "./program.ts";
import { context, type Witness } from "./witness.ts";

/** A source to build. `given` fills with the items that the next stage takes from it. */
export interface Site {
  witness: Witness;
  source: Source;
  id: string;
  given: string[];
}

function iterable({ witness, source, id, given }: Site, isOpen: boolean) {
  const items = itemsOf(source, id);
  const seen = { pulls: 0, closings: 0, finished: false, isOpen };
  const answer = (index: number) => {
    if (index < items.length) return { done: false, value: items[index] };
    seen.finished = true;
    if (source.ending !== "ok") throw id;
    return { done: true };
  };
  const iterator = {
    next() {
      const index = seen.pulls++;
      witness.check(
        index <= given.length && seen.closings === 0,
        `${id} was pulled with no room, or when closed`,
      );
      witness.step(id);
      return source.kind === "iterator"
        ? answer(index)
        : witness.delay(source.pace, index).then(() => answer(index));
    },
    return() {
      seen.closings++;
      witness.point(id);
      return { done: true };
    },
  };
  witness.atRest.push(() => {
    witness.check(seen.closings <= 1, `${id} was closed twice`);
    witness.check(!seen.isOpen || seen.finished || seen.closings === 1, `${id} was left open`);
  });
  const open = () => ((seen.isOpen = true), iterator);
  return {
    [source.kind === "iterator" ? Symbol.iterator : Symbol.asyncIterator]: open,
  } as unknown as Iterable<string>;
}

function iterating(site: Site) {
  const { witness, source, id } = site;
  const isDirect = source.kind === "iterator" || source.kind === "async";
  if (isDirect && source.ending !== "err") return Stream.from(iterable(site, false));
  const open = (step: StepContext) => {
    if (source.kind === "openedWithSignal") step.signal.addEventListener("abort", () => witness.point(id));
    witness.step(id);
    return isDirect ? iterable(site, true) : witness.delay(source.pace, 1).then(() => iterable(site, true));
  };
  return source.ending === "err" ? Stream.try(open, String) : Stream.from(open);
}

function emitting({ witness, source, id, given }: Site) {
  const isShielded = source.kind === "shieldedGen";
  return Stream.gen(function* (emit: Emit<string>) {
    witness.step(id);
    yield* witness.hold(id, source.pace);
    for (const [index, item] of itemsOf(source, id).entries()) {
      const send = witness.pause(source.pace, index).and(emit(item));
      yield* isShielded ? send.shield() : send;
      witness.same(given.length, index + 1, `${id} went on after an emit`);
      witness.step(id);
    }
    if (source.ending === "throw") witness.crash(id);
    return source.ending === "err" ? err(id) : ok();
  });
}

/** Another run feeds the Channel. After the exit, a third takes what is left. */
function receiving({ witness, source, id, given }: Site) {
  const items = itemsOf(source, id);
  const channel = new Channel<string>(1 + (source.pace.length % 2));
  const sent: string[] = [];
  const left: string[] = [];
  const send = (item: string, index: number) =>
    Task.try(() => witness.delay(source.pace, index))
      .and(channel.send(item))
      .map(() => sent.push(item));
  context.exit(() =>
    Task.forEach(items, send)
      .finally(() => channel.close())
      .start(),
  );
  witness.atExit.push(() =>
    Stream.from(channel)
      .forEach((item) => ok(left.push(item)))
      .start(),
  );
  witness.atRest.push(() => {
    witness.same(sent, items, `the sender of ${id}`);
    // The stream drops the item that it had asked for and received when it stopped.
    const dropped = left[0] === items[given.length] ? 0 : 1;
    witness.same(left, items.slice(given.length + dropped), `what was left in ${id}`);
  });
  return Stream.from(channel);
}

export function buildSource(site: Site): Stream<string, string> {
  const { source, id } = site;
  if (source.kind === "array") return Stream.from(itemsOf(source, id));
  if (source.kind === "channel") return receiving(site);
  return source.kind === "gen" || source.kind === "shieldedGen" ? emitting(site) : iterating(site);
}
