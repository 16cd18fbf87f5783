// Panels A, B, … of one table: which models stand in each, and their rows one above another.
import type { ModelResult } from '../../model/results/result.ts';
import type { TableOptions } from './options.ts';
import type { PanelRows } from './panel-rows.ts';
import { blank, headingRow, unspanned, type Cell, type PrintTable, type Row } from './table.ts';

export interface TablePanel {
  letter: string;
  title?: string;
  models: ModelResult[];
}

/** A model that no panel names stands in the first. An empty panel is left out. */
export function panelsOf(models: ModelResult[], wanted: TableOptions['panels'] = []): TablePanel[] {
  const placeOf = ({ name }: ModelResult): number =>
    Math.max(
      0,
      wanted.findIndex((panel) => panel.models.includes(name)),
    );
  return (wanted.length > 0 ? wanted : [{ title: undefined }])
    .map(({ title }, place) => ({ title, models: models.filter((model) => placeOf(model) === place) }))
    .filter((panel) => panel.models.length > 0)
    .map((panel, place) => ({ ...panel, letter: String.fromCharCode(65 + place) }));
}

function padded(row: Row, columns: number): Row {
  return { ...row, cells: [...row.cells, ...Array<Cell>(columns - unspanned(row).length).fill(blank)] };
}

/** Titles that all panels share stand once at the top, and the others under each panel's heading. */
export function stacked(
  panels: TablePanel[],
  parts: PanelRows[],
  columns: number,
): Pick<PrintTable, 'header' | 'sections'> {
  if (parts.length === 1) return { header: parts[0].header, sections: parts[0].sections };
  const widest = parts.find(({ header }) => unspanned(header[0]).length === columns) ?? parts[0];
  const titlesIn = ({ cells }: Row): string[] => cells.flatMap(({ text, span = 1 }) => Array<string>(span).fill(text));
  const agrees = (row: Row, shared: Row): boolean => titlesIn(row).every((text, j) => text === titlesIn(shared)[j]);
  const header = widest.header.filter((shared) =>
    parts.every((part) => part.header.some((row) => agrees(row, shared))),
  );
  const sections = parts.flatMap(({ header: titles, sections: [body = [], ...footers] }, place) => {
    const { letter, title } = panels[place];
    const ownTitles = titles.filter((row) => !header.some((shared) => agrees(row, shared)));
    const heading = headingRow(title ? `Panel ${letter}: ${title}` : `Panel ${letter}`, columns);
    return [[heading, ...ownTitles, ...body], footers.flat()];
  });
  return {
    header: header.length > 0 ? header : [padded({ cells: [] }, columns)],
    sections: sections.filter((rows) => rows.length > 0).map((rows) => rows.map((row) => padded(row, columns))),
  };
}
