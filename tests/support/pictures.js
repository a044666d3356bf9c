// Writes PNGs of every colour type and depth, with no filter and no compression, and projects that
// wear them.
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { deflateSync, gzipSync } from "node:zlib";

export const [GREY, RGB, PALETTE, GREY_ALPHA, RGBA] = [0, 2, 3, 4, 6];
export const DEPTHS = new Map([
  [GREY, [1, 2, 4, 8, 16]],
  [RGB, [8, 16]],
  [PALETTE, [1, 2, 4, 8]],
  [GREY_ALPHA, [8, 16]],
  [RGBA, [8, 16]],
]);
// prettier-ignore
const ADAM7 = [
  [0, 0, 8, 8], [4, 0, 8, 8], [0, 4, 4, 8], [2, 0, 4, 4], [0, 2, 2, 4], [1, 0, 2, 2], [0, 1, 1, 2],
];

/** Numbers of `bits` each, most significant bit first. */
export function packed(numbers, bits) {
  const text = numbers.map((it) => it.toString(2).padStart(bits, "0")).join("");
  return Buffer.from(text.match(/.{1,8}/g)?.map((it) => parseInt(it.padEnd(8, "0"), 2)) ?? []);
}

export function chunk(type, data = []) {
  const body = Buffer.concat([Buffer.from(type), Buffer.from(data)]);
  // gzip ends with the same checksum.
  const checksum = gzipSync(body, { level: 0 }).subarray(-8, -4).reverse();
  return Buffer.concat([packed([body.length - 4], 32), body, checksum]);
}

/** `pixel(x, y)` gives the samples. `chunks` go before the pixels; `claims` is a false size. */
export function png({ pixel, width = 24, height = 16, type = RGBA, depth = 8, ...rest }) {
  const { chunks = [], interlaced = false, level = 0, claims = [width, height] } = rest;
  const rows = [];
  for (const [left, top, across, down] of interlaced ? ADAM7 : [[0, 0, 1, 1]]) {
    for (let y = top; y < height && left < width; y += down) {
      const samples = [];
      for (let x = left; x < width; x += across) samples.push(...pixel(x, y));
      rows.push(Buffer.of(0), packed(samples, depth));
    }
  }
  return Buffer.concat([
    Buffer.from("\x89PNG\r\n\x1a\n", "latin1"),
    chunk("IHDR", [...packed(claims, 32), depth, type, 0, 0, Number(interlaced)]),
    ...chunks,
    chunk("IDAT", deflateSync(Buffer.concat(rows), { level })),
    chunk("IEND"),
  ]);
}

export const dataUrl = (bytes) => `data:image/png;base64,${bytes.toString("base64")}`;

export const svg = (inside) =>
  Buffer.from(
    '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" ' +
      `width="40" height="40" viewBox="0 0 40 40">${inside}</svg>`,
  );

export const image = (bytes) => `<image width="37" height="29" xlink:href="${dataUrl(bytes)}"/>`;

export function fileOf(bytes) {
  const format = bytes.toString("latin1", 0, 1) === "<" ? "svg" : "png";
  return `${createHash("md5").update(bytes).digest("hex")}.${format}`;
}

export function costumeOf(name, md5ext) {
  const [assetId, dataFormat] = md5ext.split(".");
  const bitmapResolution = dataFormat === "svg" ? 1 : 2;
  const centre = { rotationCenterX: 0, rotationCenterY: 0 };
  return { name, assetId, dataFormat, md5ext, bitmapResolution, ...centre };
}

/** The files of a project whose one sprite has these pictures, given as [name, bytes]. */
export function wardrobe(pictures) {
  const backdrop = svg("");
  const target = (name, worn) => ({
    ...{ isStage: name === "Stage", name, variables: {}, blocks: {}, sounds: [] },
    costumes: worn.map(([label, bytes]) => costumeOf(label, fileOf(bytes))),
  });
  const targets = [target("Stage", [["blank", backdrop]]), target("Model", pictures)];
  return {
    "project.json": JSON.stringify({ targets, meta: { semver: "3.0.0" } }),
    [fileOf(backdrop)]: backdrop,
    ...Object.fromEntries(pictures.map(([, bytes]) => [fileOf(bytes), bytes])),
  };
}

export function writeFolder(folder, files) {
  fs.mkdirSync(folder, { recursive: true });
  for (const [name, bytes] of Object.entries(files)) {
    fs.writeFileSync(path.join(folder, name), bytes);
  }
}
