import type { Fiber } from "../runtime/fiber.js";
import { addForksOf, type Entry, entriesOf, membersOf } from "./inspect-fiber.js";

/** A fiber, and those below it. */
export interface Branch {
  /** Its own lines. */
  readonly text: string;
  readonly children: Siblings[];
}

/** Fibers that look the same. */
export interface Siblings {
  readonly label: string;
  readonly count: number;
  readonly branch: Branch;
}

/** More levels would not fit the text. The limit also bounds the recursion here. */
const DEEPEST = 30;

/** How many entries are shown at each end of a long branch. */
const ENDS = 15;

/** One look at a tree of fibers. Branches that read the same are one object, so that equal siblings can be counted. */
export class Survey {
  private readonly byText = new Map<string, Branch>();
  private readonly ids = new Map<Branch, number>();
  /** Several fibers may wait for one, such as a cache's load. */
  private readonly byFiber = new Map<Fiber, Branch>();
  /** Many blocks wait at one place, whose frames need to be parsed only once. */
  private readonly places = new Map<unknown, string>();
  private depth = 0;

  /** Counts equal siblings, and puts the most common first. */
  fold(label: string, fibers: Iterable<Fiber>): Siblings[] {
    const counts = new Map<Branch, number>();
    this.depth++;
    for (const fiber of fibers) {
      const branch = this.branchOf(fiber);
      counts.set(branch, (counts.get(branch) ?? 0) + 1);
    }
    this.depth--;
    return Array.from(counts, ([branch, count]) => ({ label, count, branch })).sort(
      (a, b) => b.count - a.count,
    );
  }

  branchOf(fiber: Fiber): Branch {
    if (this.depth > DEEPEST) return this.intern("… deeper levels are left out", []);
    let branch = this.byFiber.get(fiber);
    if (!branch) this.byFiber.set(fiber, (branch = this.describe(fiber)));
    return branch;
  }

  /** A wait's only member goes on in the same branch, so the end of a deep chain is always shown. */
  private describe(start: Fiber): Branch {
    const chain = new Set([start]);
    const entries: Entry[] = [];
    const forks: Fiber[] = [];
    let members: Fiber[] = [];
    // The set grows as it is walked, and stops growing at a cycle.
    for (const fiber of chain) {
      for (const entry of entriesOf(fiber)) entries.push(entry);
      addForksOf(fiber, forks);
      members = membersOf(fiber);
      if (members.length === 1) for (const only of members.splice(0)) chain.add(only);
    }
    const hidden = entries.length - 2 * ENDS;
    if (hidden > 1) entries.splice(ENDS, hidden, `… ${hidden} more lines`);
    const text = entries.map((entry) => this.textOf(entry)).join("\n");
    if (members.length + forks.length === 0) return this.intern(text, []);
    return this.intern(text, [...this.fold("member", members), ...this.fold("fork", forks)]);
  }

  private textOf(entry: Entry): string {
    if (typeof entry === "string") return entry;
    const place = entry.locateTworailBody();
    let text = this.places.get(place.stack);
    if (text === undefined) {
      const lines = place.lines().map((line) => line.trim());
      // A block has no place while its body runs, after a `yield` without its star, or if a compiler has lowered it.
      this.places.set(place.stack, (text = lines.reverse().join("\n") || "in a block"));
    }
    return text;
  }

  private intern(text: string, children: Siblings[]): Branch {
    const below = children.map(({ label, count, branch }) => `\n${count} ${label} ${this.ids.get(branch)}`);
    const key = text + below.sort().join("");
    let branch = this.byText.get(key);
    if (!branch) {
      this.byText.set(key, (branch = { text, children }));
      this.ids.set(branch, this.ids.size);
    }
    return branch;
  }
}
