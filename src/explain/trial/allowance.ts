export const TOO_MUCH = new Error("A frame of the sample takes too long to read");

/** What is left for all the readings of one sample. */
export interface Pool {
  left: number;
}

/** One reading gets this much of the pool at most, so that the later ones still get some. */
const SHARE_OF_POOL = 1 / 8;

/** What reading may take: some for each frame, and beyond that a reserve that all frames share. */
export class Allowance {
  private spent = 0;
  private free: number;
  private readonly leastFree: number;
  private reserve: number;
  private readonly pool: Pool;

  constructor(free: number, reserve: number, pool: Pool = { left: Infinity }, leastFree = free) {
    this.free = free;
    this.leastFree = leastFree;
    this.reserve = Math.min(reserve, SHARE_OF_POOL * pool.left);
    this.pool = pool;
  }

  /** Throws `TOO_MUCH` when the frame has had all that it may. */
  spend(amount: number): void {
    if ((this.spent += amount) > this.free + this.reserve) throw TOO_MUCH;
  }

  /** A frame that was given up takes only half of the reserve, so that one stray length does not starve the rest. */
  endFrame(): void {
    const excess = Math.max(0, this.spent - this.free);
    this.pool.left = Math.max(0, this.pool.left - excess);
    // A layout whose frames are given up at every offset would take the free share thousands of times.
    if (excess > this.reserve) this.free = Math.max(this.leastFree, this.free - 1);
    this.reserve = excess > this.reserve ? this.reserve / 2 : this.reserve - excess;
    this.spent = 0;
  }
}
