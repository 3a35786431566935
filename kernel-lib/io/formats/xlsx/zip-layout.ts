// The records of a zip archive: the mark that opens each, the size of its fixed part, and where its fields lie.
// Every number is little-endian.

/** Stands before each file's data. */
export const LOCAL_HEADER = { mark: 0x04034b50, bytes: 30, description: 4 };
/** One for each file, in the directory at the archive's end. */
export const DIRECTORY_ENTRY = {
  mark: 0x02014b50,
  bytes: 46,
  madeBy: 4,
  description: 6,
  commentLength: 32,
  offset: 42,
};
/** The fields that those two share, from the position that each gives as `description`. */
export const DESCRIPTION = {
  bytes: 26,
  version: 0,
  method: 4,
  date: 8,
  checksum: 10,
  packedSize: 14,
  size: 18,
  nameLength: 22,
  extraLength: 24,
};
export const END_RECORD = { mark: 0x06054b50, bytes: 22, countOnDisk: 8, count: 10, directorySize: 12, directory: 16 };
/** Stands just before the end record of an archive that has a Zip64 one too. */
export const ZIP64_LOCATOR = { mark: 0x07064b50, bytes: 20, endRecord: 8 };
export const ZIP64_END_RECORD = { directory: 48 };
export const EXTRA_FIELD = { bytes: 4, id: 0, length: 2 };
export const ZIP64_FIELD_ID = 1;
/** In place of a size or an offset that is given in the Zip64 field. */
export const IN_ZIP64 = 0xffffffff;

export const METHOD = { stored: 0, deflated: 8 };
