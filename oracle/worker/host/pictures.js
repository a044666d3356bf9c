// Costume images: their real sizes at once, and their pixels only if a script's behaviour comes to
// depend on them (touching, bouncing, bubbles, clicks).

import {initWasm, Resvg} from '@resvg/resvg-wasm';
import {imageMeta} from 'image-meta';

import {ImageData} from './browser.js';
import {readInstalled} from './modules.js';

const MAX_SIDE = 2048;
const MAX_CACHED_PIXEL_BYTES = 128 << 20;
const SVG_ROOT = /<svg\b[^>]*>/;

await initWasm(readInstalled('@resvg/resvg-wasm', 'index_bg.wasm'));
const textFont = readInstalled('scratch-render-fonts', 'src/NotoSans-Medium.ttf');

/** @type {Map<string, ImageData>} Keyed by content and size, so safe to share between runs. */
const pixelCache = new Map();
let cachedBytes = 0;

/**
 * @template T
 * @param {string} svg
 * @param {(image: InstanceType<typeof Resvg>) => T} use
 * @returns {T | null} Null if the image cannot be drawn.
 */
function withSvg(svg, use) {
  let image;
  try {
    image = new Resvg(svg, {font: {fontBuffers: svg.includes('<text') ? [textFont] : []}});
    return use(image);
  } catch {
    return null;
  } finally {
    image?.free();
  }
}

/** @param {string | undefined} svg */
function render(svg) {
  if (!svg) return null;
  return withSvg(svg, (image) => {
    const rendered = image.render();
    const {pixels} = rendered;
    rendered.free();
    return pixels;
  });
}

/** @typedef {{x: number, y: number, width: number, height: number}} Box */

/**
 * The viewBox, or without one the extent of the drawing, as Scratch measures it.
 * @param {string} svg
 * @returns {Box | null}
 */
function measureSvg(svg) {
  const root = SVG_ROOT.exec(svg)?.[0];
  if (!root) return null;
  const viewBox = /\sviewBox\s*=\s*["']([^"']+)/.exec(root)?.[1];
  const drawn = viewBox ? null : withSvg(svg, (image) => image.getBBox());
  const numbers = viewBox?.trim().split(/[\s,]+/) ?? [];
  const [x, y, width, height] = (drawn ? [drawn.x, drawn.y, drawn.width, drawn.height] : numbers)
    .map(Number)
    .map(Math.fround);
  drawn?.free();
  const usable = Number.isFinite(x + y + width + height) && width >= 0 && height >= 0;
  return usable ? {x, y, width, height} : {x: 0, y: 0, width: 0, height: 0};
}

export class Picture {
  #draw;

  /**
   * @param {string} identity Equal for equal images, and only for those.
   * @param {Box | null} box Null for a file that is no image.
   * @param {(() => string) | null} draw Makes SVG source for it. Without, it is a solid box.
   */
  constructor(identity, box, draw) {
    this.identity = identity;
    this.readable = box !== null;
    this.x = box?.x ?? 0;
    this.y = box?.y ?? 0;
    this.width = box?.width ?? 0;
    this.height = box?.height ?? 0;
    this.#draw = draw;
  }

  /**
   * @param {string} identity
   * @param {Buffer} bytes
   */
  static vector(identity, bytes) {
    const svg = bytes.toString();
    return new Picture(identity, measureSvg(svg), () => svg);
  }

  /**
   * @param {string} identity
   * @param {Buffer} bytes
   */
  static bitmap(identity, bytes) {
    try {
      const {type, width = 0, height = 0} = imageMeta(bytes);
      const draw = () =>
        `<svg xmlns="http://www.w3.org/2000/svg"><image width="${width}" height="${height}" ` +
        `href="data:image/${type};base64,${bytes.toString('base64')}"/></svg>`;
      const drawable = ['png', 'jpg', 'gif'].includes(type ?? '');
      return new Picture(identity, {x: 0, y: 0, width, height}, drawable ? draw : null);
    } catch {
      return new Picture(identity, null, null);
    }
  }

  /** TurboWarp's loader takes a picture for its file's bytes, and then for a canvas. */
  get buffer() {
    return this;
  }

  get picture() {
    return this;
  }

  /**
   * It also takes one for SVG text, in which it looks for a rotation centre.
   * @param {RegExp} pattern
   */
  match(pattern) {
    return this.#draw?.().match(pattern) ?? null;
  }

  requireReadable() {
    if (!this.readable) throw new Error('not an image');
    return this;
  }

  /** @param {number} scale */
  pixels(scale) {
    const [width, height] = [this.width, this.height].map((side) =>
      Math.min(Math.max(Math.floor(side * scale), 1), MAX_SIDE),
    );
    const key = `${this.identity} ${width} ${height}`;
    let image = pixelCache.get(key);
    if (!image) {
      image = new ImageData(width, height, this.#rasterize(width, height));
      cachedBytes += image.data.length;
      if (cachedBytes > MAX_CACHED_PIXEL_BYTES) {
        pixelCache.clear();
        cachedBytes = image.data.length;
      }
      pixelCache.set(key, image);
    }
    return image;
  }

  /** A bitmap's pixels at its own size, premultiplied. Null if it cannot be drawn. */
  exactPixels() {
    const frame = `<svg width="${this.width}" height="${this.height}" image-rendering="optimizeSpeed"`;
    return render(this.#draw?.().replace('<svg', frame));
  }

  /**
   * @param {number} width
   * @param {number} height
   */
  #rasterize(width, height) {
    const frame =
      `<svg width="${width}" height="${height}" preserveAspectRatio="none" ` +
      `viewBox="${this.x} ${this.y} ${this.width} ${this.height}"`;
    const sizing = /\s(width|height|viewBox|preserveAspectRatio)\s*=\s*("[^"]*"|'[^']*')/g;
    const svg = this.#draw?.().replace(
      SVG_ROOT,
      (root) => frame + root.slice(4).replace(sizing, ''),
    );
    const drawn = render(svg);
    const size = width * height * 4;
    return drawn && drawn.length === size ? drawn : new Uint8Array(size).fill(255);
  }
}
