// The widths of the side panels, in pixels.
export const PANELS = {
  sidebar: { usual: 184, least: 130, most: 360 },
  form: { usual: 340, least: 280, most: 620 },
};
export type PanelName = keyof typeof PANELS;

class Panels {
  /** Whether the list of variables is at its full height. */
  listsAll = $state(false);
  private readonly widths = $state({ sidebar: PANELS.sidebar.usual, form: PANELS.form.usual });
  private readonly folded = $state({ sidebar: false, form: false });

  get areFolded(): boolean {
    return this.folded.sidebar || this.folded.form;
  }

  widthOf(panel: PanelName): number {
    return this.folded[panel] ? 0 : this.widths[panel];
  }

  /** Far below its least width, a panel folds. */
  resize(panel: PanelName, width: number): void {
    const { least, most } = PANELS[panel];
    this.folded[panel] = width < least / 2;
    this.widths[panel] = Math.round(Math.min(most, Math.max(least, width)));
  }

  toggle(panel: PanelName): void {
    this.folded[panel] = !this.folded[panel];
  }

  toggleAll(): void {
    this.folded.sidebar = this.folded.form = !this.areFolded;
  }
}

export const panels = new Panels();
