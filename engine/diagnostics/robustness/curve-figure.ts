// A specification curve as a figure and as a table.
import { counted } from '../../base/wording.ts';
import {
  intervalBars,
  MOST_ELEMENTS,
  sentences,
  zeroRule,
  type Figure,
  type Mark,
  type Role,
} from '../../figures/figure.ts';
import { evenlySpaced } from '../../figures/subsets.ts';
import type { Detail } from '../../model/declaring/findings.ts';
import type { Coefficient } from '../../model/inference/coefficients.ts';

export interface Specification extends Coefficient {
  nobs: number;
  /** Whether it has each of the curve's `choices`. */
  ticks: boolean[];
  /** Set for the model itself. */
  isOwn: boolean;
}

export interface Curve {
  choices: string[];
  /** In order of their estimates. */
  specifications: Specification[];
}

export function curveFigure({ choices, specifications }: Curve, term: string): Figure {
  const most = Math.floor(MOST_ELEMENTS / (choices.length + 2)) - 1;
  const spaced = new Set(evenlySpaced(specifications.length, most));
  const shown = specifications
    .map((row, rank) => ({ ...row, x: rank + 1 }))
    .filter(({ isOwn }, rank) => isOwn || spaced.has(rank));
  const kinds: { role: Role; label: string; rows: typeof shown }[] = [
    {
      role: 'context',
      label: 'Not significant at 5%',
      rows: shown.filter(({ pValue = 1, isOwn }) => !isOwn && pValue >= 0.05),
    },
    { role: 0, label: 'Significant at 5%', rows: shown.filter(({ pValue = 1, isOwn }) => !isOwn && pValue < 0.05) },
    { role: 1, label: 'The model itself', rows: shown.filter(({ isOwn }) => isOwn) },
  ];
  const present = kinds.filter(({ rows }) => rows.length > 0);
  const estimates = present.flatMap(({ role, rows }): Mark[] => [
    intervalBars(role, rows),
    { kind: 'points', role, data: rows.map(({ x, estimate }) => ({ x, y: estimate })) },
  ]);
  const ticks = present.map(({ role, rows }): Mark => ({
    kind: 'segments',
    role,
    data: rows.flatMap(({ x, ticks: own }) =>
      own.flatMap((isOn, y) => (isOn ? { x1: x, x2: x, y1: y - 0.28, y2: y + 0.28 } : [])),
    ),
  }));
  const across = { from: 0, to: specifications.length + 1, whole: true };
  return {
    id: 'specification-curve',
    title: `Specification curve for ${term}`,
    note: sentences(
      'Lines are 95% intervals. The marks below show what each specification has.',
      shown.length < specifications.length &&
        `Shown are ${shown.length} of ${counted(specifications.length, 'specification')}, evenly spaced.`,
    ),
    alt: `The estimates for ${term} in ${counted(specifications.length, 'specification')}, in order of size.`,
    legend: present.map(({ role, label }) => ({ role, label, glyph: 'point' })),
    isStacked: true,
    charts: [
      { x: { ...across, ticks: [] }, title: 'Estimate', y: {}, marks: [zeroRule('y'), ...estimates] },
      { x: { ...across, label: 'Specification, in order of the estimate' }, y: { names: choices }, marks: ticks },
    ],
  };
}

export function curveTable({ choices, specifications }: Curve): Detail {
  return {
    title: 'All specifications',
    isLong: true,
    header: ['Rank', 'Estimate', 'Std. error', 'p', 'Observations', 'With'],
    rows: specifications.map(({ estimate, stdError, pValue = 1, nobs, ticks }, rank) => [
      rank + 1,
      estimate,
      stdError,
      { pValue },
      nobs,
      choices.filter((_, j) => ticks[j]).join('; '),
    ]),
  };
}
