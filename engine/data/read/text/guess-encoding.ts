// Guesses the encoding of bytes that are not UTF-8. chardet was made for prose, and a table has only a few names,
// so its ranking is weighed with how ordinary those names look in each encoding.
import { analyse } from 'chardet';
import type { Note } from '../../note.ts';
import { readRange, type Bytes } from '../bytes.ts';

const SAMPLE_LETTERS = 20_000;
const PIECE_BYTES = 1 << 20;
const WESTERN = 'windows-1252';
/** Central European, Turkish and Baltic. */
const OTHER_LATIN = ['windows-1250', 'windows-1254', 'windows-1257'];
/** A run of letters with a byte past ASCII, seen as Latin-1. */
const FOREIGN_WORD = /[@-~]{0,30}[\x80-\xff][@-~\x80-\xff]{0,200}/g;

/** An ordinary word in each encoding: common characters only, or letters of one script in a sensible case. */
const ORDINARY: Record<string, RegExp> = {
  gb18030: /^(?:[@-~]|[\xa1-\xa3\xb0-\xd7][\xa1-\xfe])+$/,
  shift_jis: /^(?:[@-~]|[\x81-\x83\x88-\x98][@-~\x80-\xfc])+$/,
  'windows-1251': /^(?:[_\xab\xbb\xb9]|[\xc0-\xdf\xa8\xaa\xaf\xb2]*[\xe0-\xff\xb8\xb3\xba\xbf]*)$/,
  'euc-kr': /^(?:[@-~]|[\xb0-\xc8][\xa1-\xfe])+$/,
  big5: /^(?:[@-~]|[\xa1-\xc6][@-~\xa1-\xfe])+$/,
  'euc-jp': /^(?:[@-~]|[\xa1\xa4\xa5\xb0-\xcf][\xa1-\xfe])+$/,
  'windows-1253': /^[\xa2\xb8-\xd9]*[\xdc-\xfe]*$/,
};

export interface EncodingGuess {
  encoding: string;
  note: Note;
}

/** The distinct words that are not ASCII. */
function foreignWords(bytes: Bytes): string[] {
  const words = new Set<string>();
  let letters = 0;
  for (let position = 0; position < bytes.size && letters < SAMPLE_LETTERS; position += PIECE_BYTES) {
    const piece = readRange(bytes, position, PIECE_BYTES).toString('latin1');
    if (!/[\x80-\xff]/.test(piece)) continue;
    for (const [word] of piece.matchAll(FOREIGN_WORD)) {
      if (!words.has(word)) letters += word.length;
      if (letters < SAMPLE_LETTERS) words.add(word);
    }
  }
  return [...words];
}

function decodes(word: string, decoder: InstanceType<typeof TextDecoder>): boolean {
  return !decoder.decode(Buffer.from(word, 'latin1')).includes('\ufffd');
}

/** The other scripts, best first. None if accents stand alone among plain letters, as in Latin scripts. */
function otherScripts(words: string[]): string[] {
  const isDense = (word: string): boolean => /[\x80-\xff]{3}|(^|\|)[\x80-\xff]{2}($|\|)|(?:[\x81-\x9f].){2}/.test(word);
  if (2 * words.filter(isDense).length <= words.length) return [];
  const matches = analyse(Buffer.from(words.join(' '), 'latin1'));
  const scored = Object.entries(ORDINARY).map(([encoding, ordinary]) => {
    const decoder = new TextDecoder(encoding);
    const share = (holds: (word: string) => boolean): number => words.filter(holds).length / words.length;
    const confidence = matches.find(({ name }) => name.toLowerCase() === encoding)?.confidence ?? 0;
    const isValid = share((word) => decodes(word, decoder)) > 0.95;
    const plausibility = share(
      (word) => word.split(/[_|]/).every((part) => /^[@-~]*$/.test(part) || ordinary.test(part)) || ordinary.test(word),
    );
    return { encoding, score: isValid ? plausibility + (confidence > 30 ? confidence / 200 : 0) : 0 };
  });
  return scored
    .filter(({ score }) => score > 0.4)
    .sort((a, b) => b.score - a.score)
    .map(({ encoding }) => encoding);
}

/** `path` is where the file's options stand in the analysis. */
export function guessEncoding(bytes: Bytes, path: string): EncodingGuess {
  const words = foreignWords(bytes);
  const [encoding = WESTERN, ...rivals] = otherScripts(words);
  const others = encoding === WESTERN ? OTHER_LATIN : rivals.slice(0, 2);
  const readAs = (label: string, word: string): string => {
    const decoder = new TextDecoder(label);
    return (decoder.decode(Buffer.from(word, 'latin1'), { stream: true }) + decoder.decode()).slice(0, 24);
  };
  const differs = (word: string, label: string): boolean => readAs(label, word) !== readAs(encoding, word);
  const word = words.find((candidate) => others.some((label) => differs(candidate, label))) ?? words[0] ?? '';
  const remedies = others
    .filter((label) => differs(word, label))
    .map((label) => ({ label: `It is “${readAs(label, word)}” (${label})`, set: { [`${path}.encoding`]: label } }));
  const example = readAs(encoding, word);
  const warning = `The text is not UTF-8, and was read as ${encoding}, which gives "${example}". If that is misspelt, choose the encoding ("encoding").`;
  return {
    encoding,
    note: { text: `Text read as ${encoding}, as in “${example}”`, warning, control: 'Encoding', remedies },
  };
}
