import { DOMParser } from 'linkedom';
import type { Figure } from '../../../figures/figure.ts';
import { PRINT_THEME } from '../draw.ts';
import { printFigure, printOnPage, type Print } from '../print.ts';

/** Sizes are in pixels of 1/96 inch. */
export interface Picture {
  svg: string;
  width: number;
  height: number;
  /** All that is printed in it. */
  text: string;
  warnings: string[];
}

// An XML document, because linkedom does not escape the attributes of an HTML one.
const emptyDocument = (): Document => new DOMParser().parseFromString('<svg/>', 'image/svg+xml') as unknown as Document;

export const pictureOf = (figure: Figure): Picture => asFile(printFigure(figure, emptyDocument()));

export const pictureOnPage = (figure: Figure, page: Parameters<typeof printOnPage>[1]): Picture =>
  asFile(printOnPage(figure, page, emptyDocument()));

function asFile({ svg, ...print }: Print): Picture {
  for (const tooltip of svg.querySelectorAll('title')) tooltip.remove();
  // pdfmake draws nothing in currentColor.
  for (const paint of ['fill', 'stroke']) {
    for (const node of svg.querySelectorAll(`[${paint}="currentColor"]`)) node.setAttribute(paint, PRINT_THEME.ink);
  }
  svg.setAttribute('xmlns', 'http://www.w3.org/2000/svg');
  return { ...print, svg: svg.outerHTML, text: svg.textContent };
}
