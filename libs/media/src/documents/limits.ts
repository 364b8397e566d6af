/** The most that is unpacked of one document, and the largest RTF file or e-mail that is read. */
export const MAX_UNPACKED_BYTES = 200_000_000;
/** The most files in one ZIP. */
export const MAX_ENTRIES = 100_000;
/** A document's text ends here, or at `MAX_TEXT_LENGTH`. */
export const MAX_SECTIONS = 50_000;
/** The most that is read of one page of a web archive, or one chapter of an EPUB. */
export const MAX_PAGE_BYTES = 20_000_000;
/** A web archive's pages are looked for in this much of it, after unpacking. */
export const MAX_WEB_ARCHIVE_BYTES = 2_000_000_000;
/** The most that is shown of a table. */
export const MAX_ROWS = 200_000;
export const MAX_COLUMNS = 500;
export const MAX_CELL_LENGTH = 5000;
/** The largest SVG that is drawn, and the time that this may take. */
export const MAX_SVG_BYTES = 20_000_000;
export const MAX_SVG_SECONDS = 20;
