// What can be set for all the figures of a project, and for each.
import { z } from 'zod';
import { list, option, optionalChoice, type Wording } from '../../base/options.ts';
import { WIDTHS } from './look.ts';

const number = (wording: Wording): z.ZodOptional<z.ZodNumber> => option(z.number().optional(), 'number', wording);
const text = (wording: Wording): z.ZodOptional<z.ZodString> => option(z.string().optional(), 'text', wording);
const limit = (label: string): z.ZodOptional<z.ZodNumber> =>
  number({ label, help: 'An end of the axis, in its own numbers.', whenAbsent: 'as the data' });

export const figureStyleOptions = {
  size: optionalChoice<keyof typeof WIDTHS>(
    {
      page: 'Text width, 6.5 in',
      '90': 'One column, 90 mm (Elsevier)',
      '140': '1½ columns, 140 mm (Elsevier)',
      '190': 'Two columns, 190 mm (Elsevier)',
      '84': 'One column, 84 mm (Springer)',
      '174': 'Two columns, 174 mm (Springer)',
    },
    { label: 'Size', help: 'A width that journals ask for.', whenAbsent: 'text width, 6.5 in' },
  ),
  width: number({ label: 'Width', help: 'In place of the size.', whenAbsent: 'as the size' }),
  height: number({ label: 'Height', help: 'Of the whole picture.', whenAbsent: 'to suit' }),
  unit: optionalChoice(
    { mm: 'Millimetres', in: 'Inches' },
    { label: 'Unit', help: 'Of the width and the height.', whenAbsent: 'millimetres' },
  ),
  fontSize: number({ label: 'Type, in points', help: 'From 8 to 24.', whenAbsent: '9' }),
  colours: optionalChoice(
    { colour: 'Colour', 'black-and-white': 'Black and white' },
    { label: 'Colours', help: 'Series differ in shape and dash either way.', whenAbsent: 'colour' },
  ),
  legend: optionalChoice(
    { top: 'Above', bottom: 'Below', right: 'To the right', none: 'None' },
    { label: 'Legend', help: 'Where it stands.', whenAbsent: 'above' },
  ),
  caption: optionalChoice(
    { inside: 'In the picture', none: 'Left out' },
    {
      label: 'Title and note',
      help: 'In a figure saved alone. A report sets them itself.',
      whenAbsent: 'in the picture',
    },
  ),
};

export const figureOptions = {
  ...figureStyleOptions,
  xTitle: text({ label: 'Horizontal axis', help: 'Its title.' }),
  xFrom: limit('Horizontal axis, from'),
  xTo: limit('Horizontal axis, to'),
  yTitle: text({ label: 'Vertical axis', help: 'Its title.' }),
  yFrom: limit('Vertical axis, from'),
  yTo: limit('Vertical axis, to'),
  hide: list('names', { label: 'Terms left out', help: 'Of a coefficient plot.' }),
};
