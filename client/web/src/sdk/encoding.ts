// JSON as Windows editors save it, made plain UTF-8 as client/project/encoding.cc does.
import { type Bytes, utf8 } from "./bytes.js";
import { ProjectError } from "./errors.js";

// UTF-32 comes first because its little-endian mark starts with that of UTF-16.
const WIDE_ENCODINGS = [
  { width: 4, littleEndian: true },
  { width: 4, littleEndian: false },
  { width: 2, littleEndian: true },
  { width: 2, littleEndian: false },
];

function decodeWide(bytes: Bytes): Bytes {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (const { width, littleEndian } of WIDE_ENCODINGS) {
    const unitAt = (offset: number) =>
      width === 4 ? view.getUint32(offset, littleEndian) : view.getUint16(offset, littleEndian);
    // Without a mark, the first character tells: JSON starts with an ASCII one.
    const first = bytes.length < width ? 0 : unitAt(0);
    if (first !== 0xfeff && (first === 0 || first >= 0x80)) continue;
    let text = "";
    for (let offset = 0; offset < bytes.length; offset += width) {
      if (offset + width > bytes.length || unitAt(offset) > 0x10ffff) {
        throw new ProjectError(
          `project.json looks like UTF-${8 * width} but is damaged at byte ${offset}.`,
        );
      }
      text += String.fromCodePoint(unitAt(offset));
    }
    // Half an emoji has no UTF-8 form, but JSON can hold it as an escape, as Scratch saves it.
    return utf8(text.replace(/\p{Surrogate}/gu, (half) => `\\u${half.charCodeAt(0).toString(16)}`));
  }
  return bytes;
}

export function jsonAsUtf8(json: Bytes): Bytes {
  let bytes = decodeWide(json);
  while (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) bytes = bytes.subarray(3);
  return bytes;
}
