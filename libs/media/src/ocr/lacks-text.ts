import { withPdf } from '../pictures/pdf.js';

/** Whether a PDF has a page that OCR would read. */
export function pdfLacksText(file: string): Promise<boolean> {
  return withPdf(file, (pdf) => {
    for (let index = 0; index < pdf.pageCount; index++) if (pdf.text(index).trim() === '') return true;
    return false;
  });
}
