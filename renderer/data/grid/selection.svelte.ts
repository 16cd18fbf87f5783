import type { Match } from '../../../engine/data/view/find.ts';

/** A block of cells, from where selecting began to the cursor. */
export class Selection {
  cursor = $state.raw<Match>({ position: 0, column: 0 });
  private anchor = $state.raw<Match>();

  get isMade(): boolean {
    return this.anchor !== undefined;
  }

  get isBlock(): boolean {
    return (
      this.anchor !== undefined &&
      (this.anchor.position !== this.cursor.position || this.anchor.column !== this.cursor.column)
    );
  }

  get rows(): { firstRow: number; rowCount: number } {
    const [from, to] = this.ends('position');
    return { firstRow: from, rowCount: to - from + 1 };
  }

  ends(axis: keyof Match): [number, number] {
    const [a, b] = [this.cursor[axis], (this.anchor ?? this.cursor)[axis]];
    return [Math.min(a, b), Math.max(a, b)];
  }

  has(position: number, column: number): boolean {
    const [[top, bottom], [left, right]] = [this.ends('position'), this.ends('column')];
    return this.isMade && position >= top && position <= bottom && column >= left && column <= right;
  }

  moveTo(cell: Match, extending = false): void {
    this.anchor = extending ? (this.anchor ?? this.cursor) : cell;
    this.cursor = cell;
  }

  clear(): void {
    this.anchor = undefined;
  }
}
