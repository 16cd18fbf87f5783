// Which parts a report has.
import * as z from 'zod';
import { flag, option, switchedOn } from '../../model/options.ts';

export const reportOptions = {
  title: option(z.string().min(1).default('Panel analysis'), 'text', {
    label: 'Title',
    help: 'Stands on the first page.',
  }),
  notes: option(z.string().optional(), 'paragraphs', {
    label: 'Your notes',
    help: 'Follow the title. An empty line starts a paragraph.',
  }),
  sample: switchedOn({ label: 'Data and sample', help: 'The panel’s shape, the derived variables and the filter.' }),
  summaries: switchedOn({ label: 'Descriptions', help: 'Those of the analysis, or else summary statistics.' }),
  methods: switchedOn({ label: 'Methods and references', help: 'Written from the options of each model and test.' }),
  equations: switchedOn({ label: 'Equations', help: 'One for each model.' }),
  tables: switchedOn({ label: 'Tables', help: 'The tables of the analysis, and the warnings of their models.' }),
  diagnostics: switchedOn({ label: 'Diagnostics', help: 'The tests, and the findings of “Which model?”.' }),
  figures: switchedOn({ label: 'Figures', help: 'Those of the descriptions, and a coefficient plot for each table.' }),
  modelFigures: flag({ label: 'Each model’s figures', help: 'Residuals, effects and what a method adds.' }),
};
