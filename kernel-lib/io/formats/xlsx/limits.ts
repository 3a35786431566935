/** Excel's own limits. */
export const MAX_ROWS = 1_048_576;
export const MAX_COLUMNS = 16_384;
export const MAX_CELL_LENGTH = 32_767;

/** The most bytes that one part of a workbook may unpack to. A full sheet of a million rows takes about half of it. */
export const MAX_PART_BYTES = 2 ** 30;
