// The formats of tables and reports, by extension. Each loads only when it is asked for.
import type { Document, Written } from '../document.ts';

export interface Format {
  label: string;
  load: () => Promise<(document: Document) => Written | Promise<Written>>;
}

export const TABLE_FORMATS: Record<string, Format> = {
  tex: { label: 'LaTeX', load: async () => (await import('./latex.ts')).writeLatex },
  xlsx: { label: 'Excel', load: async () => (await import('./xlsx.ts')).writeXlsx },
  pdf: { label: 'PDF', load: async () => (await import('./pdf.ts')).writePdf },
  docx: { label: 'Word', load: async () => (await import('./docx.ts')).writeDocx },
  html: { label: 'HTML', load: async () => (await import('./html.ts')).writeHtml },
  md: { label: 'Markdown', load: async () => (await import('./plain.ts')).writeMarkdown },
  csv: { label: 'CSV', load: async () => (await import('./plain.ts')).writeCsv },
};

export const REPORT_FORMATS: Record<string, Format> = {
  pdf: TABLE_FORMATS.pdf,
  docx: TABLE_FORMATS.docx,
  zip: { label: 'LaTeX with figures', load: async () => (await import('./latex.ts')).writeLatexProject },
  tex: { ...TABLE_FORMATS.tex, label: 'LaTeX alone' },
};
