import * as z from 'zod';
import { option } from '../../../base/options.ts';
import { retyped } from '../cells.ts';
import { defineStep } from '../declaration.ts';
import { columnOf } from '../frame.ts';
import { givenColumn } from '../options.ts';
import { store } from '../store.ts';
import { cellsAffected } from '../wording.ts';

const TYPES = { number: 'Number', text: 'Text', date: 'Date' };

export const typeStep = defineStep({
  id: 'type',
  label: 'Type',
  help: 'Reads a column as numbers, text or dates.',
  options: {
    column: givenColumn({ label: 'Variable', help: 'The column that is read anew.' }),
    type: option(z.enum(['number', 'text', 'date']), 'choice', {
      label: 'Type',
      help: 'Of its cells.',
      choices: TYPES,
    }),
  },
  makes: ({ column }) => column,
  valueBefore: (_, value) => value,
  apply(frame, { column, type }, { reading }) {
    const declared = { ...reading, types: { [column]: type } };
    return store(frame, column, retyped(column, columnOf(frame, column), frame.rowCount, declared));
  },
  words: ({ column, type }, { report }) => ({
    action: `Read ${column} as ${type === 'text' ? 'text' : `${type}s`}`,
    effect: cellsAffected(report),
  }),
  deed: () => false,
});
