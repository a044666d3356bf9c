// Stands in for the archive and for scratch-storage, so that the VM's own loader decides which
// file each costume and sound gets.

import {createHash} from 'node:crypto';

import {Canvas} from './browser.js';
import {bitmapLikeness, vectorLikeness} from './likeness.js';
import {Picture} from './pictures.js';
import {current} from './world.js';

/** @typedef {Record<string, Uint8Array>} Files By name. */
/** @typedef {{identity: string, seconds: number}} Clip */

const AssetType = {
  ImageVector: {runtimeFormat: 'svg'},
  ImageBitmap: {runtimeFormat: 'png'},
  Sound: {runtimeFormat: 'wav'},
};
const REQUEST_FAILS_AFTER_MS = 100;

/**
 * Has the shape of an asset id, since the VM saves it as one.
 * @param {Buffer | string} content
 */
const identify = (content) => createHash('sha256').update(content).digest('hex').slice(0, 32);

// What Scratch puts in place of a file that it cannot read.
const PLACEHOLDER = new Picture(
  identify('unreadable'),
  {x: 0, y: 0, width: 128, height: 128},
  null,
);
const SILENCE = {identity: PLACEHOLDER.identity, seconds: 0};

/**
 * How long a sound lasts: from a WAV file's header, or for anything else at 128 kbit/s.
 * @param {Buffer} bytes
 */
function soundSeconds(bytes) {
  let bytesPerSecond = 16000;
  if (bytes.toString('latin1', 0, 4) === 'RIFF') {
    for (let at = 12; at + 8 <= bytes.length;) {
      const name = bytes.toString('latin1', at, at + 4);
      const size = Math.min(bytes.readUInt32LE(at + 4), bytes.length - at - 8);
      if (name === 'fmt ' && size >= 12) bytesPerSecond = bytes.readUInt32LE(at + 16) || 1;
      if (name === 'data') return size / bytesPerSecond;
      at += 8 + size + (size % 2);
    }
  }
  return bytes.length / bytesPerSecond;
}

/** @type {WeakMap<Uint8Array, Map<string, Picture | Clip>>} */
const decoded = new WeakMap();

/**
 * @param {any} type
 * @param {Uint8Array} file
 * @param {boolean} byPixels Whether a picture is known by its pixels, and not by its bytes.
 */
function decode(type, file, byPixels) {
  const byType = decoded.get(file) ?? new Map();
  const key = `${type?.runtimeFormat} ${byPixels}`;
  if (!byType.has(key)) {
    const bytes = Buffer.from(file.buffer, file.byteOffset, file.length);
    if (type === AssetType.Sound) {
      byType.set(key, {identity: identify(bytes), seconds: soundSeconds(bytes)});
    } else if (type === AssetType.ImageVector) {
      byType.set(key, Picture.vector(identify(byPixels ? vectorLikeness(bytes) : bytes), bytes));
    } else {
      byType.set(key, Picture.bitmap(identify(byPixels ? bitmapLikeness(bytes) : bytes), bytes));
    }
    decoded.set(file, byType);
  }
  return byType.get(key);
}

/**
 * @param {unknown} assetType
 * @param {string} dataFormat
 * @param {Picture | Clip} data
 */
function makeAsset(assetType, dataFormat, data) {
  const decodeText = () => /** @type {Picture} */ (data).requireReadable();
  return {assetType, dataFormat, data, assetId: data.identity, decodeText};
}

/**
 * What to use for files that were not supplied, as with a bare project.json: a solid box around
 * the rotation centre, or a silence of the stated length. One comparison shares one set, so that
 * both projects get the same guess for the same file.
 */
export class Guesses {
  /** @type {Map<string, Picture | Clip>} */
  byAssetId = new Map();

  /**
   * @param {any} project
   * @param {string} assetId
   */
  find(project, assetId) {
    let guess = this.byAssetId.get(assetId);
    if (!guess) {
      const entry = project.targets
        .flatMap((/** @type {any} */ target) => [...target.costumes, ...target.sounds])
        .find((/** @type {any} */ it) => it.assetId === assetId || it.md5ext?.startsWith(assetId));
      const identity = identify(`missing ${assetId}`);
      const [width, height] = [entry?.rotationCenterX, entry?.rotationCenterY].map((centre) =>
        Math.min(Math.abs(centre * 2) || 2, 2048),
      );
      guess = ['wav', 'wave', 'mp3'].includes(entry?.dataFormat)
        ? {identity, seconds: entry.sampleCount / entry.rate || 0}
        : new Picture(identity, {x: 0, y: 0, width, height}, null);
      this.byAssetId.set(assetId, guess);
    }
    return guess;
  }
}

/**
 * Speech and translation requests fail, as they do offline. What was to be spoken is a sound.
 * @param {string} url
 */
function offlineFetch(url) {
  const {world} = current;
  const {pathname, search} = new URL(url);
  if (pathname === '/synth') world.events.push({event: 'speech', request: search});
  return new Promise((_, reject) => {
    world.setTimer(() => reject(new Error('offline')), REQUEST_FAILS_AFTER_MS);
  });
}

/**
 * @param {any} project The parsed project.json.
 * @param {{guesses: Guesses, byPixels?: boolean}} setting
 */
export const makeStorage = (project, {guesses, byPixels = false}) => ({
  AssetType,
  DataFormat: {SVG: 'svg', PNG: 'png', JPG: 'jpg', WAV: 'wav', MP3: 'mp3'},
  defaultAssetId: {ImageVector: 'svg', ImageBitmap: 'png', Sound: 'wav'},
  scratchFetch: {
    scratchFetch: offlineFetch,
    RequestMetadata: {},
    setMetadata() {},
    createQueue() {},
  },
  /** @type {(type: unknown, format: string, data: Uint8Array | Picture | Clip) => unknown} */
  createAsset: (type, format, data) =>
    makeAsset(type, format, data instanceof Uint8Array ? decode(type, data, byPixels) : data),
  /** @type {(type: unknown, assetId: string, format: string) => Promise<unknown>} */
  load: async (type, assetId, format) => makeAsset(type, format, guesses.find(project, assetId)),
  /** @param {string} format */
  get: (format) => makeAsset({}, format, format === 'wav' ? SILENCE : PLACEHOLDER),
});

/** @param {Files} files */
export const makeArchive = (files) => ({
  /** @param {string | RegExp} name */
  file(name) {
    const entry = (/** @type {string} */ key) => ({async: async () => files[key]});
    if (typeof name === 'string') return Object.hasOwn(files, name) ? entry(name) : null;
    if (!(name instanceof RegExp)) return null;
    return Object.keys(files)
      .filter((key) => name.test(key))
      .map(entry);
  },
});

export const bitmapAdapter = {
  /** @type {(canvas: Canvas, width: number, height: number) => Canvas} */
  resize: ({picture}, width, height) => Object.assign(new Canvas(), {picture, width, height}),
  convertDataURIToBinary: (/** @type {Picture} */ picture) => picture,
};
