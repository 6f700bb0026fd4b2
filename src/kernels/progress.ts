/** The least work between two reports, in estimated nanoseconds. */
const LEAST_STEP = 2_000_000;

/** Turns estimated costs into a fraction that only rises, even where more work turns up than was expected. */
export class Progress {
  readonly #listener: ((fraction: number) => void) | undefined;
  #fraction = 0;
  #remaining = 0;
  #unreported = 0;

  constructor(listener: ((fraction: number) => void) | undefined) {
    this.#listener = listener;
  }

  get isWatched(): boolean {
    return this.#listener !== undefined;
  }

  /** Says that at least this much work lies ahead. The outermost estimate, being the largest, stands. */
  expect(cost: number): void {
    this.#remaining = Math.max(this.#remaining, cost);
  }

  advance(cost: number): void {
    if (!this.#listener || cost === 0) return;
    // Only `finish` reaches 1.
    this.#fraction += (0.999 - this.#fraction) * Math.min(0.5, cost / Math.max(this.#remaining, cost));
    this.#remaining = Math.max(0, this.#remaining - cost);
    this.#unreported += cost;
    if (this.#unreported < LEAST_STEP) return;
    this.#unreported = 0;
    this.#listener(this.#fraction);
  }

  finish(): void {
    this.#listener?.(1);
  }
}
