import { now } from "../runtime/timer.js";

/** A length of time that begins now. It needs no timer. */
export class Period {
  private readonly began = now();
  private lastSeen = this.began;

  constructor(private length: number) {}

  /** The milliseconds left. After a clock has gone back nothing says how many have passed, so the period is over. */
  left(): number {
    const time = now();
    if (time < this.lastSeen) this.end();
    this.lastSeen = time;
    return Math.max(this.length - (time - this.began), 0);
  }

  end(): void {
    this.length = -Infinity;
  }
}
