// The loop of every resampling method that runs on one thread.
import { enforceLimit } from '../../base/limits.ts';
import { reportProgress, withoutProgress } from '../../base/progress.ts';

/** Often enough to give way at once, and seldom enough to cost nothing. */
const [MOST_REPORTS, LONGEST_STRIDE] = [500, 1024];

/** Calls `draw` so many times, with progress under the name of `stage`. Nothing within a draw reports its own. */
export function eachDraw(stage: string, count: number, draw: (index: number) => void): void {
  enforceLimit('replications', count, 'The number of draws', 'Use fewer.');
  const stride = Math.min(LONGEST_STRIDE, Math.ceil(count / MOST_REPORTS));
  for (let first = 0; first < count; first += stride) {
    reportProgress(stage, first / count);
    withoutProgress(() => {
      for (let index = first; index < Math.min(count, first + stride); index++) draw(index);
    });
  }
}

export function collectDraws<Draw>(stage: string, count: number, draw: (index: number) => Draw): Draw[] {
  const draws: Draw[] = [];
  eachDraw(stage, count, (index) => draws.push(draw(index)));
  return draws;
}
