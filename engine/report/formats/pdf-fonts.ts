import { create, type Font } from 'fontkit';
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { FONT_FILES } from '../drawing/files/fonts.ts';
import type { Measure } from './table-layout.ts';

const face = (style: string): string => join(dirname(FONT_FILES.normal), `DejaVuSerifCondensed${style}.ttf`);

export const SERIF = 'DejaVu Serif';
export const SERIF_FILES = {
  normal: face(''),
  bold: face('-Bold'),
  italics: face('-Italic'),
  bolditalics: face('-BoldItalic'),
};

const serif = create(readFileSync(SERIF_FILES.normal)) as Font;

export const measure: Measure = (text, stars = '') => serif.layout(text + stars).advanceWidth / serif.unitsPerEm;

/** The glyphs that the font lacks. */
export function unprintable(text: string): string[] {
  return [...new Set(text.replace(/\s/g, ''))].filter(
    (glyph) => !serif.hasGlyphForCodePoint(glyph.codePointAt(0) ?? 0),
  );
}
