export interface Size {
  readonly width: number;
  readonly height: number;
}

/** A picture in one of the formats that every version of Word shows. */
export interface Bitmap extends Size {
  readonly type: "png" | "jpg" | "gif";
  readonly data: Buffer;
}

/** The markers of JPEG's "start of frame", which holds the size. */
const FRAME_MARKERS = new Set([0xc0, 0xc1, 0xc2, 0xc3, 0xc5, 0xc6, 0xc7, 0xc9, 0xca, 0xcb, 0xcd, 0xce, 0xcf]);

/** Judges by the bytes, since a file's name may be wrong. One that is cut short throws a RangeError. */
export function readBitmap(data: Buffer): Bitmap | undefined {
  const bitmap = readHeader(data);
  return bitmap && bitmap.width > 0 && bitmap.height > 0 ? bitmap : undefined;
}

function readHeader(data: Buffer): Bitmap | undefined {
  const start = data.toString("latin1", 0, 4);
  if (start === "\x89PNG") return { type: "png", data, width: data.readUInt32BE(16), height: data.readUInt32BE(20) };
  if (start === "GIF8") return { type: "gif", data, width: data.readUInt16LE(6), height: data.readUInt16LE(8) };
  if (!start.startsWith("\xff\xd8")) return undefined;
  let segment = 2;
  while (!FRAME_MARKERS.has(data[segment + 1])) segment += 2 + data.readUInt16BE(segment + 2);
  return { type: "jpg", data, width: data.readUInt16BE(segment + 7), height: data.readUInt16BE(segment + 5) };
}
