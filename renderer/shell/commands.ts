// Everything that the command palette reaches.
import { modelNames } from '../../engine/analysis/document/model-names.ts';
import type { Program } from '../../engine/model/declaring/conventions.ts';
import { NEW_TABLE } from '../../engine/report/tables/terms.ts';
import type { MenuItem } from '../controls/Menu.svelte';
import { modelItems, descriptionItems, testItems } from '../state/additions.ts';
import { app } from '../state/app.svelte.ts';
import { CONVENTION_LABELS, OWN_CONVENTIONS, setConventions } from '../state/conventions.ts';
import { addEntry, addGuide } from '../state/entry-edits.ts';
import { descriptionName } from '../state/entry-names.ts';
import { exportAs } from '../state/exporting.ts';
import type { Place, Project } from '../state/project.svelte.ts';
import { tableName, tablesOf } from '../state/table-edits.ts';
import { call } from '../state/workspace.ts';

const under = (group: string, items: MenuItem[]): MenuItem[] =>
  items.map((item) => ({ ...item, group, keywords: `${item.keywords ?? ''} ${item.group ?? ''}` }));

function places(project: Project): MenuItem[] {
  const { analysis, catalogue } = project;
  const labels: Record<Place['page'], string[]> = {
    data: ['File and panel'],
    variables: ['Variables and filter'],
    summaries: analysis.summaries.map((summary) => descriptionName(catalogue, summary)),
    models: modelNames(analysis),
    guides: analysis.guides.map(() => 'Which model?'),
    tables: tablesOf(analysis).map(tableName),
    simulations: analysis.simulations.map((_, index) => `Simulation ${index + 1}`),
    report: ['Report and replication'],
  };
  return Object.entries(labels).flatMap(([page, own]) =>
    own.map((label, index) => ({ label, choose: () => (project.place = { page: page as Place['page'], index }) })),
  );
}

function withResults(project: Project): MenuItem[] {
  const { place, catalogue } = project;
  const index = place.page === 'tables' ? place.index : 0;
  const exports = (
    formats: Record<string, string>,
    excerpt: Parameters<typeof exportAs>[1],
    title: string,
  ): MenuItem[] =>
    Object.entries(formats).map(([format, label]) => ({
      label,
      choose: () => exportAs(project, excerpt, format, title),
    }));
  return [
    ...under('Add a model', modelItems(project)),
    ...(place.page === 'models' ? under('Add a test', testItems(project, place.index)) : []),
    ...under('Add a description', descriptionItems(project)),
    ...under('Add', [
      { label: 'Which model?', choose: () => addGuide(project) },
      { label: 'A table', choose: () => addEntry(project, 'tables', NEW_TABLE) },
      { label: 'A simulation', choose: () => addEntry(project, 'simulations', {}) },
    ]),
    ...under('Conventions', [
      { label: OWN_CONVENTIONS, choose: () => setConventions(project, undefined) },
      ...Object.entries(CONVENTION_LABELS).map(([program, label]) => ({
        label,
        choose: () => setConventions(project, program as Program),
      })),
    ]),
    ...under(
      `Export table ${index + 1}`,
      exports(catalogue.formats.table, { part: 'tables', index }, `table ${index + 1}`),
    ),
    ...under('Export the report', exports(catalogue.formats.report, { part: 'report' }, 'report')),
    {
      label: 'Export all tables and figures',
      group: 'Share',
      choose: () => exportAs(project, { part: 'all' }, 'zip', 'tables and figures'),
    },
    ...under('Export the data', exports(catalogue.formats.data, { part: 'data' }, 'data')),
    {
      group: 'Export',
      label: 'Replication package',
      choose: () => exportAs(project, { part: 'replication' }, 'zip', 'replication'),
    },
  ];
}

export function commands(): MenuItem[] {
  const { project, welcome } = app;
  const named = project
    ? ({ Save: 'save', 'Save as…': 'save-as', Undo: 'undo', Redo: 'redo', Close: 'close' } as const)
    : {};
  return [
    ...(project ? under('Go to', places(project)) : []),
    ...(project?.view?.run ? withResults(project) : []),
    ...under(
      'Project',
      Object.entries({ 'Open…': 'open' as const, ...named }).map(([label, command]) => ({
        label,
        choose: () => app.run(command),
      })),
    ),
    ...under(
      'Open a sample',
      (welcome?.samples ?? []).map(({ name, subject }) => ({
        label: name,
        keywords: subject,
        choose: () => app.load(() => call('openSample', { name, study: true })),
      })),
    ),
    ...under(
      'Theme',
      (['system', 'light', 'dark'] as const).map((theme, j) => ({
        label: ['As the system', 'Light', 'Dark'][j],
        choose: () => app.setTheme(theme),
      })),
    ),
    { group: 'Help', label: 'Manual', choose: () => app.run('manual') },
  ];
}
