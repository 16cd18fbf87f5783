// Gathers what the typing of a file's columns assumed, and words it once for the file.
import { counted, listed } from '../../../base/wording.ts';
import type { Note } from '../../note.ts';
import type { DateOrder } from '../../period-grammar.ts';
import type { FileRequest } from '../raw.ts';

const MOST_MARKERS = 3;

export class CellNotes {
  dateOrder?: DateOrder;
  private readonly markers = new Map<string, number>();
  private readonly others: Note[] = [];

  addMarker(word: string, count: number): void {
    this.markers.set(word, (this.markers.get(word) ?? 0) + count);
  }

  add(note: Note): void {
    if (!this.others.some(({ text }) => text === note.text)) this.others.push(note);
  }

  all({ spec, path }: FileRequest): Note[] {
    const notes = [...this.others];
    if (this.dateOrder) notes.push({ text: `Dates read ${this.dateOrder.replace('-', ' ')}`, control: 'Dates' });
    if (this.markers.size === 0) return notes;
    const words = [...this.markers].sort((a, b) => b[1] - a[1]).map(([word]) => word);
    const cells = counted(
      [...this.markers.values()].reduce((a, b) => a + b),
      'cell',
    );
    const quoted = words.map((word) => `“${word}”`);
    const remedies = words.slice(0, MOST_MARKERS).map((word) => ({
      label: `Keep “${word}”`,
      set: { [`${path}.notMissing`]: [...(spec.notMissing ?? []), word] },
    }));
    return [...notes, { text: `${cells} of ${listed(quoted, MOST_MARKERS)} read as missing`, remedies }];
  }
}
