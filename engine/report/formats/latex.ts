import { zipSync } from 'fflate';
import { listed } from '../../base/wording.ts';
import { bare, type Block, type Document, type Symbols, type Written } from '../document.ts';
import { writeFigure } from '../drawing/write.ts';
import { latexTable } from './latex-table.ts';
import { latexText } from './latex-text.ts';

const PACKAGES = '\\usepackage{booktabs, dcolumn, graphicx, longtable}';
const PREAMBLE = `\\documentclass{article}\n\\usepackage[a4paper, margin=2.5cm]{geometry}\n${PACKAGES}`;

/** `figureFiles` names the file of each figure. Without it, figures are left out. */
function latexSource(document: Document, figureFiles?: Map<Block, string>): Written & { content: string } {
  const missing = new Set<string>();
  const escape = (text: string): string => latexText(text, missing);
  const symbols = ({ text, subscript }: Symbols): string =>
    escape(text) + (subscript ? `\\textsubscript{${escape(subscript)}}` : '');
  const latexBlock = (block: Block): string[] => {
    if (block.kind === 'heading') return [`\\${block.level === 1 ? 'section' : 'subsection'}*{${escape(block.text)}}`];
    if (block.kind === 'paragraph') return [escape(block.text)];
    if (block.kind === 'table') return [latexTable(block.table, escape, document.title ? 'H' : 'htbp')];
    if (block.kind === 'equation') {
      return [
        `\\begin{center}\\itshape\n${block.summands.map((summand) => `\\mbox{${summand.map(symbols).join('')}}`).join('\n')}\n\\end{center}`,
      ];
    }
    const file = figureFiles?.get(block);
    const { title, note } = block.figure;
    return file
      ? [
          `\\begin{figure}[H]\n\\centering\n\\includegraphics[width=0.85\\linewidth, height=0.7\\textheight, keepaspectratio]{${file}}\n\\caption{${escape(`${title}. ${note}`)}}\n\\end{figure}`,
        ]
      : [];
  };
  const body = document.blocks.flatMap(latexBlock).join('\n\n');
  const opening = document.title
    ? `${PREAMBLE}\n\\usepackage{float}\n\\title{${escape(document.title)}}\\author{}\\date{}\n\\begin{document}\n\\maketitle`
    : `${PREAMBLE}\n\\pagestyle{empty}\n\\begin{document}`;
  const lacksFigures = !figureFiles && document.blocks.some(({ kind }) => kind === 'figure');
  return {
    content: document.fragment ? `% Needs ${PACKAGES}\n${body}\n` : `${opening}\n\n${body}\n\n\\end{document}\n`,
    warnings: [
      ...(missing.size > 0
        ? [
            `pdfLaTeX cannot print ${listed([...missing])} and shows "?" in their place. Compile with XeLaTeX or LuaLaTeX and a font that has them, or change the names.`,
          ]
        : []),
      ...(lacksFigures ? ['A .tex file cannot hold the figures. Export a .zip, which has them beside it.'] : []),
    ],
  };
}

export function writeLatex(document: Document): Written & { content: string } {
  return latexSource(document);
}

/** The source with its figures, as Overleaf takes it. */
export async function writeLatexProject(document: Document): Promise<Written> {
  const [names, files, warnings] = [new Map<Block, string>(), {} as Record<string, Uint8Array>, [] as string[]];
  for (const block of document.blocks) {
    if (block.kind !== 'figure') continue;
    const name = `figure-${names.size + 1}.pdf`;
    const written = await writeFigure(bare(block.figure), 'pdf');
    names.set(block, name);
    files[name] = written.bytes;
    warnings.push(...written.warnings);
  }
  const source = latexSource(document, names);
  return {
    content: zipSync({ 'report.tex': Buffer.from(source.content), ...files }),
    warnings: [...source.warnings, ...warnings],
  };
}
