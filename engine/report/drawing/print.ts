// A figure at its size on paper. The files and the window's preview both use it.
import type { Figure } from '../../figures/figure.ts';
import { drawFigure, type Canvas } from './draw.ts';
import { FONT_SIZE } from './lettering.ts';
import { MILLIMETRES_AN_INCH, USUAL_LOOK } from './look.ts';
import { PRINT_THEME } from './palette.ts';

const PIXELS_A_MILLIMETRE = 96 / MILLIMETRES_AN_INCH;
const POINTS_A_PIXEL = 72 / 96;

export interface Print {
  svg: ReturnType<typeof drawFigure>['svg'];
  /** In pixels of 1/96 inch. */
  width: number;
  height: number;
  warnings: string[];
}

/** It is laid out for the usual type, and then magnified as a whole to the size of type that is asked for. */
export function printFigure(figure: Figure, document: Canvas['document']): Print {
  const look = figure.look ?? USUAL_LOOK;
  const magnification = look.fontSize / (FONT_SIZE * POINTS_A_PIXEL);
  const toLayout = PIXELS_A_MILLIMETRE / magnification;
  const wanted = look.height && look.height * toLayout;
  const canvas = { document, width: look.width * toLayout, height: wanted, theme: PRINT_THEME, standalone: true };
  const { svg, width, height } = drawFigure(figure, canvas);
  const inMillimetres = (length: number): number => Number((length / toLayout).toFixed(3));
  svg.setAttribute('width', `${inMillimetres(width)}mm`);
  svg.setAttribute('height', `${inMillimetres(height)}mm`);
  svg.setAttribute('font-family', 'DejaVu Sans, Helvetica, Arial, sans-serif');
  const cramped = `“${figure.title}” does not fit its height, and was made ${Math.ceil(height / toLayout)} mm high. To lower it, draw less in it or use smaller type.`;
  return {
    svg,
    width: width * magnification,
    height: height * magnification,
    warnings: wanted && height > wanted + 0.01 ? [cramped] : [],
  };
}

/** In millimetres: the room that a caption and a note take under a figure. */
const CAPTION_ROOM = 35;

/** For a document, which sets the caption itself. It is laid out anew to fit the page's text, in points, and never scaled. */
export function printOnPage(
  figure: Figure,
  page: { upright: number; turned: number },
  document: Canvas['document'],
): Print {
  const [widest, tallest] = [page.upright, page.turned].map((points) => (points / 72) * MILLIMETRES_AN_INCH);
  const own = figure.look ?? USUAL_LOOK;
  const look = { ...own, width: Math.min(own.width, widest), isCaptioned: false };
  const print = printFigure({ ...figure, look }, document);
  if (print.height / PIXELS_A_MILLIMETRE <= tallest - CAPTION_ROOM) return print;
  return printFigure({ ...figure, look: { ...look, height: tallest - CAPTION_ROOM } }, document);
}
