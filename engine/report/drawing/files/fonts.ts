import { create, type Font } from 'fontkit';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { listed } from '../../../base/wording.ts';

const { resolve } = createRequire(import.meta.url);

export const FONT_FAMILY = 'DejaVu Sans';
export const FONT_FILES = {
  normal: resolve('dejavu-fonts-ttf/ttf/DejaVuSans.ttf'),
  bold: resolve('dejavu-fonts-ttf/ttf/DejaVuSans-Bold.ttf'),
};

export function missingGlyphWarning(text: string): string[] {
  const fonts = Object.values(FONT_FILES).map((file) => create(readFileSync(file)) as Font);
  const missing = [...new Set(text)].filter((glyph) =>
    fonts.some((font) => !font.hasGlyphForCodePoint(glyph.codePointAt(0) ?? 0)),
  );
  return missing.length > 0
    ? [
        `The figure's font lacks ${listed(missing)}. Save it as SVG, which uses the computer's fonts, or change the names.`,
      ]
    : [];
}
