import { DOMParser } from 'linkedom';
import { drawFigure, PRINT_THEME } from '../draw.ts';
import type { Figure } from '../../../figures/figure.ts';

/** Sizes are in pixels of 1/96 inch. */
export interface Picture {
  svg: string;
  width: number;
  height: number;
  /** All that is printed in it. */
  text: string;
}

/** 6.5 inches, the text width of a page. */
const PAGE_WIDTH = 624;

export function pictureOf(figure: Figure): Picture {
  // An XML document, because linkedom does not escape the attributes of an HTML one.
  const document = new DOMParser().parseFromString('<svg/>', 'image/svg+xml') as unknown as Document;
  const { svg, width, height } = drawFigure(figure, {
    document,
    width: PAGE_WIDTH,
    theme: PRINT_THEME,
    standalone: true,
  });
  for (const tooltip of svg.querySelectorAll('title')) tooltip.remove();
  // pdfmake draws nothing in currentColor.
  for (const paint of ['fill', 'stroke']) {
    for (const node of svg.querySelectorAll(`[${paint}="currentColor"]`)) node.setAttribute(paint, PRINT_THEME.ink);
  }
  svg.setAttribute('xmlns', 'http://www.w3.org/2000/svg');
  svg.setAttribute('font-family', 'DejaVu Sans, Helvetica, Arial, sans-serif');
  return { svg: svg.outerHTML, width, height, text: svg.textContent };
}
