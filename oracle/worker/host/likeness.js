// What tells one picture from another, however its file is compressed. The decoder is resvg's, so
// it shares nothing with the checker's.

import {createHash} from 'node:crypto';
import {inflateSync} from 'node:zlib';

import {Picture} from './pictures.js';

const SIGNATURE = '\x89PNG\r\n\x1a\n';
const MAX_PIXELS = 1 << 24;
/** A browser heeds these, and resvg does not. */
const HEEDED = new Set(['gAMA', 'cHRM', 'sRGB', 'iCCP', 'cICP', 'eXIf', 'acTL', 'fcTL', 'fdAT']);
// Comments and CDATA are matched only to be passed over.
const IMAGE_TAG = /<!--[^]*?(?:-->|$)|<!\[CDATA\[[^]*?(?:\]\]>|$)|<image\s[^<>]*>/g;
const PNG_LINK = /(\s(?:xlink:)?href\s*=\s*["']data:image\/png;base64,)([^"']*)/g;

/** @param {Buffer} png */
function chunksOf(png) {
  const chunks = [];
  for (let at = SIGNATURE.length; at + 12 <= png.length; at += 12 + png.readUInt32BE(at)) {
    const type = png.toString('latin1', at + 4, at + 8);
    chunks.push({type, data: png.subarray(at + 8, at + 8 + png.readUInt32BE(at))});
  }
  return chunks;
}

/**
 * A digest of a PNG's pixels as they are drawn, or else the bytes themselves.
 * @param {Buffer} bytes
 */
export function bitmapLikeness(bytes) {
  const picture = Picture.bitmap('', bytes);
  const {width, height} = picture;
  if (bytes.toString('latin1', 0, 8) !== SIGNATURE || width * height > MAX_PIXELS) return bytes;
  const chunks = chunksOf(bytes);
  try {
    // resvg draws nothing for a damaged file, just as for a clear picture.
    const packed = chunks.filter(({type}) => type === 'IDAT').map(({data}) => data);
    inflateSync(Buffer.concat(packed), {maxOutputLength: 8 * (width + 1) * height + 64});
  } catch {
    return bytes;
  }
  const hash = createHash('sha256').update(`${width} ${height} `);
  for (const {type, data} of chunks) {
    if (HEEDED.has(type)) hash.update(`${type} ${data.toString('hex')} `);
  }
  const pixels = picture.exactPixels();
  return pixels ? hash.update(pixels).digest() : bytes;
}

/**
 * An SVG with the likeness of each embedded PNG in its place.
 * @param {Buffer} bytes
 */
export function vectorLikeness(bytes) {
  /** @type {(match: string, start: string, text: string) => string} */
  const link = (_, start, text) =>
    start + bitmapLikeness(Buffer.from(text.replace(/&#\w+;/g, ''), 'base64')).toString('hex');
  return bytes
    .toString('latin1')
    .replace(IMAGE_TAG, (tag) => (tag.startsWith('<!') ? tag : tag.replace(PNG_LINK, link)));
}

/** @param {string} json */
function costumesOf(json) {
  try {
    return JSON.parse(json).targets.flatMap((/** @type {any} */ target) =>
      target.costumes.map((/** @type {any} */ it) => `${target.name} ${it.name} ${it.assetId}`),
    );
  } catch {
    return [];
  }
}

/**
 * Decoding is slow, and tells no more than the bytes do while every costume keeps its file.
 * @param {{before: {json: string}, after: {json: string}}} pair
 */
export function replacesPictures({before, after}) {
  const old = new Set(costumesOf(before.json));
  return costumesOf(after.json).some((/** @type {string} */ it) => !old.has(it));
}
