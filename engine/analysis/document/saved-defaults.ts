// The defaults that a project was saved under.
import type { Analysis } from './schema.ts';

const held = <Entry extends object>(entry: Entry): Entry => ({ ...entry, defaults: 'earlier' });

/** For a project from before the defaults changed. Options that it lacks are filled in as they were then. */
export function withEarlierDefaults(analysis: Analysis): Analysis {
  const { models, tests, summaries, simulations } = analysis;
  return {
    ...analysis,
    panel: { ...analysis.panel, count: analysis.panel.count ?? 'calendar' },
    models: models.map(held),
    tests: tests.map(held),
    summaries: summaries.map(held),
    simulations: simulations.map((simulation) =>
      Array.isArray(simulation.models) ? { ...simulation, models: simulation.models.map(held) } : simulation,
    ),
  };
}
