export const TOO_MUCH = new Error("A frame of the sample takes too long to read");

/** What reading may take: some for each frame, and beyond that a reserve that all frames share. */
export class Allowance {
  private spent = 0;
  private readonly free: number;
  private reserve: number;

  constructor(free: number, reserve: number) {
    this.free = free;
    this.reserve = reserve;
  }

  /** Throws `TOO_MUCH` when the frame has had all that it may. */
  spend(amount: number): void {
    if ((this.spent += amount) > this.free + this.reserve) throw TOO_MUCH;
  }

  /** A frame that was given up takes only half of the reserve, so that one stray length does not starve the rest. */
  endFrame(): void {
    const excess = Math.max(0, this.spent - this.free);
    this.reserve = excess > this.reserve ? this.reserve / 2 : this.reserve - excess;
    this.spent = 0;
  }
}
