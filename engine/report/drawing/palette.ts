import { SERIES_COUNT, type Look, type Role } from '../../figures/figure.ts';

export interface Theme {
  ink: string;
  muted: string;
  rule: string;
  paper: string;
  /** Adapts a colour of the palette to the paper. */
  tint: (colour: string) => string;
  /** Series are then told apart by shapes, dashes and greys. */
  isMonochrome?: boolean;
}

export interface Pen {
  colour: string;
  /** For areas, where it differs. */
  fill?: string;
  /** Set if its symbol is drawn as an outline. */
  isHollow?: boolean;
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

/** Far apart between neighbours, and light enough to bear text. */
const GREYS = ['#555555', '#c2c2c2', '#8a8a8a', '#dedede', '#333333', '#a6a6a6'];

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

export function themeFor(theme: Theme, { colours }: Look): Theme {
  if (colours === 'colour') return theme;
  // The usual grey of print has a tinge of blue.
  return { ...theme, muted: theme === PRINT_THEME ? '#606060' : theme.muted, isMonochrome: true };
}

/** The paint of a symbol. */
export function dotPaint(
  { colour, isHollow }: Pen,
  { paper }: Theme,
): { fill: string; stroke?: string; strokeWidth?: number } {
  return isHollow ? { fill: paper, stroke: colour, strokeWidth: 1 } : { fill: colour };
}

export function penOf(role: Role, theme: Theme): Pen {
  if (typeof role !== 'number') return { colour: role === 'ink' ? theme.ink : theme.muted, symbol: 'circle' };
  const pen = SERIES[role % SERIES_COUNT];
  if (theme.isMonochrome)
    return { ...pen, colour: theme.ink, fill: GREYS[role % SERIES_COUNT], isHollow: role % 2 === 1 };
  return { ...pen, colour: theme.tint(pen.colour) };
}
