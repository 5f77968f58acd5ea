import { Period } from "./period.js";
import { type Entry, Queue } from "./queue.js";

interface Kept {
  readonly key: unknown;
  readonly value: unknown;
  readonly life: Period;
}

/** The values that a TaskCache keeps. One that has expired goes when it is next asked for, or is the least recent. */
export class KeptValues {
  private readonly entries = new Map<unknown, Entry<Kept>>();
  /** The least recently used is first. Finding a Map's first key gets slower with each one that was deleted. */
  private byUse = new Queue<Kept>();

  constructor(private readonly max: number) {}

  /** Looks a key up, which does not count as a use. */
  peek(key: unknown): Kept | undefined {
    return this.entries.get(key)?.value;
  }

  use(key: unknown): Kept | undefined {
    const entry = this.entries.get(key);
    if (!entry) return undefined;
    this.byUse.remove(entry);
    if (entry.value.life.left() > 0) return this.add(entry.value);
    this.entries.delete(key);
    return undefined;
  }

  /** The key must have no value. */
  keep(key: unknown, value: unknown, ms: number): void {
    if (ms > 0) this.add({ key, value, life: new Period(ms) });
    if (this.byUse.size > this.max) this.delete(this.byUse.first?.value.key);
  }

  delete(key: unknown): void {
    const entry = this.entries.get(key);
    if (entry) this.byUse.remove(entry);
    this.entries.delete(key);
  }

  clear(): void {
    this.entries.clear();
    this.byUse = new Queue();
  }

  private add(kept: Kept): Kept {
    this.entries.set(kept.key, this.byUse.add(kept));
    return kept;
  }
}
