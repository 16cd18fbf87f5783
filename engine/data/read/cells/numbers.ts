// Numbers as people and spreadsheets write them.
import type { DecimalMark } from '../raw.ts';

const CURRENCY = String.raw`(?:\p{Sc}\s*)?`;

function pattern(mark: string, other: string): RegExp {
  const whole = String.raw`[1-9]\d{0,2}([${other}'’\s])\d{3}(?:\4\d{3})*|\d*`;
  const body = String.raw`(${whole})(?:[${mark}](\d*))?(?:e([+−-]?\d+))?`;
  return new RegExp(String.raw`^([+−-]?)\s*${CURRENCY}([+−-]?)${body}\s*(%|\p{Sc})?$`, 'iu');
}

const PATTERNS = { '.': pattern('.', ','), ',': pattern(',', '.') };
const IN_PARENTHESES = /^(\p{Sc}?)\s*\(\s*([^()+−-]+?)\s*\)\s*([%\p{Sc}]?)$/u;
const LONGEST = 400;

/** NaN if `text` is no number under this decimal mark. */
export function parseNumber(text: string, mark: DecimalMark): number {
  if (text.length > LONGEST) return NaN;
  const accounting = IN_PARENTHESES.exec(text);
  if (accounting) return -parseNumber(accounting.slice(1).join(''), mark);
  const match = PATTERNS[mark].exec(text);
  if (!match) return /^[+-]?inf(inity)?$/i.test(text) ? (text[0] === '-' ? -Infinity : Infinity) : NaN;
  const [, outerSign, innerSign, whole, , fraction = '', exponent = '0', suffix] = match;
  if (whole + fraction === '' || (outerSign && innerSign)) return NaN;
  // A percentage shifts the exponent: dividing by 100 would round twice.
  const power = Number(exponent.replace('−', '-')) - (suffix === '%' ? 2 : 0);
  const size = Number(`0${whole.replace(/\D/g, '')}.${fraction}e${power}`);
  return /[−-]/.test(outerSign + innerSign) ? -size : size;
}

/** Digits that a number would not give back. */
export function isCode(text: string): boolean {
  return /^(0\d+|\d{16,}|(?=.{5})\d+e\d+)$/i.test(text);
}
