import { SERIES_COUNT, type Role } from '../../figures/figure.ts';

export interface Theme {
  ink: string;
  muted: string;
  rule: string;
  paper: string;
  /** Adapts a colour of the palette to the paper. */
  tint: (colour: string) => string;
}

export interface Pen {
  colour: string;
  dash?: string;
  symbol: 'circle' | 'square' | 'triangle' | 'diamond' | 'cross' | 'star';
}

// Hues after Okabe and Ito (2008), with neighbours far apart in lightness. Dashes and shapes repeat the distinction.
const SERIES: readonly Pen[] = [
  { colour: '#1763a6', symbol: 'circle' },
  { colour: '#e08a00', dash: '7 4', symbol: 'square' },
  { colour: '#007a5a', dash: '1 4', symbol: 'triangle' },
  { colour: '#cc79a7', dash: '9 4 1 4', symbol: 'diamond' },
  { colour: '#a63c00', dash: '3 4', symbol: 'cross' },
  { colour: '#56b4e9', dash: '14 4', symbol: 'star' },
];

export const PRINT_THEME: Theme = {
  ink: '#1a1a1a',
  muted: '#5f6368',
  rule: '#dcdcdc',
  paper: '#ffffff',
  tint: (colour) => colour,
};

/** Follows the window's variables. A share of ink lightens the series on dark paper. */
export const WINDOW_THEME: Theme = {
  ink: 'var(--ink)',
  muted: 'var(--muted)',
  rule: 'var(--rule)',
  paper: 'var(--paper)',
  tint: (colour) => `color-mix(in oklab, oklch(from ${colour} l calc(c * 1.2) h) 80%, var(--ink))`,
};

export function penOf(role: Role, theme: Theme): Pen {
  if (typeof role !== 'number') return { colour: role === 'ink' ? theme.ink : theme.muted, symbol: 'circle' };
  const pen = SERIES[role % SERIES_COUNT];
  return { ...pen, colour: theme.tint(pen.colour) };
}
