// Spaces out costly drawing, because the browser may share its cores with the simulation. The module has no state.

const shareOfTime = 0.01;
const longestPauseMilliseconds = 20000;

/** Times a piece of work, and says when it may run again if it is to take 1% of the time. */
export class Throttle {
  // On the clock of performance.now().
  #dueAt = 0;

  get isDue() {
    return performance.now() >= this.#dueAt;
  }

  /** Runs the work whether or not it is due. */
  async run(work) {
    const start = performance.now();
    await work();
    const end = performance.now();
    const pause = Math.min((end - start) / shareOfTime, longestPauseMilliseconds);
    this.#dueAt = end + pause;
  }
}
