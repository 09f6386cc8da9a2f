/**
 * Holds back the worker's long work between two slices, until the function that this gives is called. Questions are
 * still answered, so that a test can cancel without a race. Each slice is cut to one step, and `step()` in the
 * worker lets each task take one.
 */
export async function holdLongWork(page) {
  const worker = page.workers().at(-1);
  await worker.evaluate(() => {
    const held = [];
    let clock = performance.now();
    performance.now = () => (clock += 10);
    globalThis.scheduler.postTask = () => new Promise((resume) => held.push(resume));
    globalThis.step = () => held.splice(0).forEach((resume) => resume());
    globalThis.release = () => {
      delete globalThis.scheduler.postTask;
      delete performance.now;
      for (const resume of held) resume();
    };
  });
  return () => worker.evaluate(() => globalThis.release());
}
