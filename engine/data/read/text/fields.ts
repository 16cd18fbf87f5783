// Where the fields of delimited text begin and end. The text must end in a line break.
export const [TAB, LF, CR, SPACE, QUOTE] = [9, 10, 13, 32, 34];

export class FieldCursor {
  /** The content of the last field, without its padding and quotes. */
  from = 0;
  to = 0;
  quoted = false;
  /** Line breaks inside it. */
  breaks = 0;

  constructor(readonly delimiter: number) {}

  /** Reads the field at `start`. Returns the position of the delimiter or line break after it, or -1 if its quote stays open. */
  read(text: Uint8Array, start: number, end: number): number {
    const { delimiter } = this;
    let at = start;
    while (text[at] === SPACE || (text[at] === TAB && delimiter !== TAB)) at++;
    this.from = at;
    this.quoted = false;
    this.breaks = 0;
    if (text[at] === QUOTE) {
      const closing = this.closingQuote(text, at + 1, end);
      if (closing < 0) return -1;
      at = closing + 1;
      while (text[at] === SPACE && delimiter !== SPACE) at++;
      this.quoted = text[at] === delimiter || text[at] === LF || text[at] === CR;
      if (this.quoted) {
        this.from++;
        this.to = closing;
        return at;
      }
      // More text follows, so the quote belongs to it. Across lines, that is a quote that swallowed other rows.
      if (this.breaks > 0) return -1;
    }
    while (text[at] !== delimiter && text[at] !== LF && text[at] !== CR) at++;
    this.to = at;
    while (this.to > this.from && text[this.to - 1] === SPACE) this.to--;
    return at;
  }

  /** From a delimiter to the next field. With spaces as delimiter, a run is one, and none ends a line. */
  next(text: Uint8Array, position: number): number {
    if (text[position] !== this.delimiter) return -1;
    if (this.delimiter !== SPACE) return position + 1;
    let at = position;
    while (text[at] === SPACE) at++;
    return text[at] === LF || text[at] === CR ? -1 : at;
  }

  private closingQuote(text: Uint8Array, start: number, end: number): number {
    for (let at = start; at < end; at++) {
      if (text[at] === QUOTE && text[++at] !== QUOTE) return at - 1;
      if (text[at] === LF || (text[at] === CR && text[at + 1] !== LF)) this.breaks++;
    }
    return -1;
  }
}

/** The position after the line break that follows `position`, past any padding. */
export function afterLineBreak(text: Uint8Array, position: number): number {
  let at = position;
  while (text[at] === SPACE) at++;
  return text[at] === CR && text[at + 1] === LF ? at + 2 : at + 1;
}

export function fieldText(text: Buffer, from: number, to: number, quoted: boolean): string {
  const content = text.toString('utf8', from, to).trim();
  return quoted ? content.replaceAll('""', '"') : content;
}
