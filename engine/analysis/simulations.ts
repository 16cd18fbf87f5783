import { toProblem } from '../base/refusal.ts';
import type { Failure } from '../report/results.ts';
import { readSimulation } from '../simulation/options.ts';
import { runSimulation } from '../simulation/run.ts';
import { simulationResult, type SimulationResult } from '../simulation/summary.ts';
import type { Computed } from './computed.ts';
import { withoutId } from './entry-ids.ts';
import type { Analysis } from './schema.ts';

type Spec = Analysis['simulations'][number];
export type Simulated = Computed<SimulationResult | Failure, Spec>;

/** Simulations need no data and use every thread, so they are run apart from the rest, and kept while they stay the same. */
export class Simulations {
  private known = new Map<string, Simulated>();

  async of(specs: Spec[], isSuperseded?: () => boolean): Promise<Simulated[]> {
    const wanted: [string, Simulated][] = [];
    for (const [index, spec] of specs.entries()) {
      try {
        const resolved = readSimulation(withoutId(spec));
        const key = JSON.stringify(resolved);
        const simulated = this.known.get(key) ?? {
          result: simulationResult(resolved, await runSimulation(resolved, isSuperseded)),
          resolved,
        };
        this.known.set(key, simulated);
        wanted.push([key, simulated]);
      } catch (error) {
        wanted.push(['', { result: { name: String(index + 1), error: toProblem(error) }, resolved: spec }]);
      }
    }
    this.known = new Map(wanted);
    return wanted.map(([, simulated]) => simulated);
  }
}
