import { dirname } from 'node:path';
import pdfmake from 'pdfmake';
import { FONT_FAMILY, FONT_FILES } from './fonts.ts';
import type { Picture } from './svg.ts';

const POINTS_A_PIXEL = 72 / 96;

/** One page, cut to the picture, for \includegraphics. */
export async function pdfOf(picture: Picture, title: string): Promise<Uint8Array> {
  const [width, height] = [picture.width * POINTS_A_PIXEL, picture.height * POINTS_A_PIXEL];
  pdfmake.addFonts({ [FONT_FAMILY]: FONT_FILES });
  pdfmake.setUrlAccessPolicy(() => false);
  pdfmake.setLocalAccessPolicy((path) => dirname(path) === dirname(FONT_FILES.normal));
  const pdf = pdfmake.createPdf({
    info: { title, creator: 'Panelist' },
    pageSize: { width, height },
    pageMargins: 0,
    defaultStyle: { font: FONT_FAMILY },
    content: [{ svg: picture.svg, width, height, absolutePosition: { x: 0, y: 0 } }],
  });
  return pdf.getBuffer();
}
