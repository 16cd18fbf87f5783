// Text is laid out without a browser, so its width is estimated, for the widest font in use (DejaVu Sans).
import { unbreakable } from '../tables/table.ts';

export const FONT_SIZE = 11;
export const LINE_HEIGHT = 15;

function emsOf(character: string): number {
  if (/[ijlI.,:;'|! ]/.test(character)) return 0.31;
  if (/[ftr()[\]/-]/.test(character)) return 0.39;
  if (/[mwMW%@…—]/.test(character) || character >= '\u2e80') return 1;
  if (/[−+=<>^~#&\u2007]/.test(character)) return 0.84;
  return /\p{Lu}/u.test(character) ? 0.71 : 0.63;
}

export function textWidth(text: string, size = FONT_SIZE): number {
  let ems = 0;
  for (const character of text) ems += emsOf(character);
  return ems * size;
}

export function widest(texts: readonly string[]): number {
  return texts.reduce((most, text) => Math.max(most, textWidth(text)), 0);
}

/** Line breaks and control characters, which XML does not allow, become spaces. */
export function oneLine(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]+/gu, ' ');
}

/** Cuts from the middle, because long names often differ only at the end. */
export function shortened(text: string, width: number, size = FONT_SIZE): string {
  const line = oneLine(text);
  if (textWidth(line, size) <= width) return line;
  const characters = [...line];
  for (let kept = Math.min(characters.length - 1, Math.ceil(width / (0.3 * size))); kept > 2; kept--) {
    const tail = Math.ceil(kept / 3);
    const cut = `${characters.slice(0, kept - tail).join('')}…${characters.slice(-tail).join('')}`;
    if (textWidth(cut, size) <= width) return cut;
  }
  return '…';
}

export function wrapped(text: string, width: number, size = FONT_SIZE): string[] {
  const lines: string[] = [];
  for (const word of oneLine(text).split(' ').filter(Boolean)) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && textWidth(longer, size) <= width) lines[lines.length - 1] = longer;
    else lines.push(shortened(word, width, size));
  }
  return lines;
}

/** How much wider bold type runs. */
export const BOLDNESS = 1.15;

/** In at most `most` lines, of which the last is shortened if need be. */
export function inLines(text: string, width: number, most: number): string {
  const lines = wrapped(unbreakable(text), width);
  if (most <= 1 || lines.length <= 1) return shortened(text, width);
  return [
    ...lines.slice(0, most - 1),
    ...(lines.length >= most ? [shortened(lines.slice(most - 1).join(' '), width)] : []),
  ].join('\n');
}
