import { type Invalid, Task } from "tworail";
import type { Stored } from "./database.ts";
import { FORMAT } from "./order.ts";

const CLEAR_LINE = "\r\x1b[K";

/** Prints rejections as they come and keeps only counts, so its memory is flat. */
export class Report {
  checked = 0;
  retries = 0;
  #stored = 0;
  #known = 0;
  #rejected = 0;
  #cents = 0n;

  accept({ isNew, cents }: Stored): void {
    if (isNew) {
      this.#stored++;
      this.#cents += BigInt(cents);
    } else this.#known++;
  }

  reject(line: number, { issues }: Invalid<string>): void {
    this.#rejected++;
    setStatus("");
    for (const { path, error } of issues) {
      console.log(`line ${line}: ${path.length > 0 ? `${path.join(".")}: ` : ""}${error}`);
    }
  }

  /** Keeps a status line up to date until the caller's block ends. */
  showProgress() {
    const redraw = Task.ok().tap(() => {
      const counts = `${this.checked} checked, ${this.#stored} stored, ${this.#rejected} rejected`;
      setStatus(this.checked === 0 ? "Starting the database…" : `${counts}, ${this.retries} retries`);
    });
    return redraw
      .repeat({ every: 100 })
      .finally(() => setStatus(""))
      .fork()
      .toVoid();
  }

  summarize(finished: boolean): void {
    const total = `${(this.#cents / 100n).toLocaleString("en-US")}.${String(this.#cents % 100n).padStart(2, "0")}`;
    const lines = this.#stored + this.#known + this.#rejected;
    setStatus("");
    if (this.#rejected > 0 || (finished && lines === 0)) console.log(`\n${FORMAT}\n`);
    console.log(finished ? "Finished." : "Stopped early. Later lines were not imported.");
    console.log(`  Lines:          ${lines}`);
    console.log(`  Stored:         ${this.#stored}, worth $${total}`);
    console.log(`  Already stored: ${this.#known}`);
    console.log(`  Rejected:       ${this.#rejected}`);
    // On stderr, because a slow machine can add to this count, and stdout depends on the file alone.
    if (this.retries > 0) console.error(`Pricing requests retried: ${this.retries}`);
  }
}

function setStatus(text: string): void {
  if (process.stderr.isTTY) process.stderr.write(CLEAR_LINE + text);
}
