/** A value's place in a queue. */
export interface Entry<T> {
  readonly value: T;
  before: Entry<T> | undefined;
  after: Entry<T> | undefined;
}

/** Values in order of arrival. Any of them can leave in constant time. */
export class Queue<T> {
  size = 0;
  first: Entry<T> | undefined = undefined;
  private last: Entry<T> | undefined = undefined;

  add(value: T): Entry<T> {
    const entry: Entry<T> = { value, before: this.last, after: undefined };
    if (this.last) this.last.after = entry;
    else this.first = entry;
    this.last = entry;
    this.size++;
    return entry;
  }

  /** Tells whether it was still in the queue. */
  remove(entry: Entry<T>): boolean {
    const { before, after } = entry;
    if (!before && entry !== this.first) return false;
    if (before) before.after = after;
    else this.first = after;
    if (after) after.before = before;
    else this.last = before;
    entry.before = entry.after = undefined;
    this.size--;
    return true;
  }
}
