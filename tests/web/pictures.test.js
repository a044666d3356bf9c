import assert from "node:assert/strict";
import { after, test } from "node:test";

import * as pictures from "../support/pictures.js";
import { openEasel } from "./support/costumes.js";
import { zip } from "./support/projects.js";
import { sdk } from "./support/sdk.js";
import { serve } from "./support/serve.js";

const { chunk, DEPTHS, GREY, GREY_ALPHA, image, packed, PALETTE, png, RGB, RGBA, svg } = pictures;

const server = await serve();
const easel = await openEasel();
after(() => Promise.all([easel.close(), server.stop()]));
const client = new sdk.CertiBlock({ url: server.url });

const noise = (...numbers) => numbers.reduce((sum, it) => Math.imul(sum + it, 0x9e3779b1) >>> 7, 1);

/** Every colour type and depth, plain and interlaced, with and without transparency. */
function* everyForm() {
  for (const [type, depths] of DEPTHS) {
    const samples = { [RGB]: 3, [GREY_ALPHA]: 2, [RGBA]: 4 }[type] ?? 1;
    for (const depth of depths) {
      const pixel = (x, y) =>
        Array.from({ length: samples }, (_, i) => noise(x >> 1, y, i) % 2 ** depth);
      const table = (name, each) =>
        chunk(
          name,
          Array.from({ length: each << depth }, (_, i) => noise(i, each) % 256),
        );
      const palette = type === PALETTE ? [table("PLTE", 3)] : [];
      const key = type === PALETTE ? table("tRNS", 1) : chunk("tRNS", packed(pixel(0, 0), 16));
      yield png({ type, depth, pixel, chunks: palette });
      const chunks = type < GREY_ALPHA ? [...palette, key] : [];
      yield png({ type, depth, pixel, chunks, interlaced: true });
    }
  }
}

const COLOUR_CHUNKS = [
  [],
  [chunk("sRGB", [0])],
  [chunk("gAMA", packed([100000], 32))],
  [chunk("cICP", [12, 13, 0, 1])],
  [
    chunk("gAMA", packed([55555], 32)),
    chunk("cHRM", packed([31270, 32900, 68000, 32000, 26500, 69000, 15000, 6000], 32)),
  ],
];

/** RGBA that fits each smaller colour type, under each way of stating its colours. */
function* everyReduction() {
  const shade = (x, y, i) => noise(x, y, i) % 256;
  const colour = (x, y) => [shade(x, y, 0), shade(x, y, 1), shade(x, y, 2), shade(x, y, 3)];
  const grey = (level, alpha) => [level, level, level, alpha];
  const paints = [
    (x, y) => colour(noise(x, y) % 200, 0),
    (x, y) => colour(noise(x, y) % 4, 0),
    (x, y) => [...colour(x, y).slice(0, 3), 255],
    (x, y) => (x < 5 ? [9, 8, 7, 0] : [...colour(x, y).slice(0, 3), 255]),
    (x, y) => grey(shade(x, y, 0), shade(x, y, 1)),
    (x, y) => grey(shade(x, y, 0), 255),
    (x, y) => (x < 5 ? grey(255, 0) : grey(17 * (noise(x, y) % 15), 255)),
  ];
  for (const chunks of COLOUR_CHUNKS) {
    for (const pixel of paints) yield png({ width: 64, height: 48, pixel, chunks });
  }
}

const projectOf = (files) =>
  sdk.readProject(zip(pictures.wardrobe(files.map((bytes, i) => [`c${i}`, bytes]))));

function wornIn({ json, assets }) {
  const { costumes } = JSON.parse(Buffer.from(json)).targets[1];
  const fileOf = ({ md5ext }) => assets.find(({ name }) => name === md5ext);
  return costumes.map((it) => Buffer.from(fileOf(it).bytes));
}

test("every rewritten picture draws the same pixels, alone and inside an SVG", async () => {
  const pngs = [...everyForm(), ...everyReduction()];
  const originals = [...pngs, ...pngs.map((it) => svg(image(it)))];
  const input = await projectOf(originals);
  const { project } = await client.optimize(input, { lens: "debug", media: true });
  const rewritten = wornIn(await sdk.readProject(await sdk.writeProject(project)));
  const types = new Set(rewritten.slice(0, pngs.length).map((it) => it[25]));
  assert.deepEqual([...types].sort(), [GREY, RGB, PALETTE, GREY_ALPHA, RGBA]);

  const [was, now] = [await easel.draw(originals), await easel.draw(rewritten)];
  for (const [i, original] of originals.entries()) {
    assert.ok(rewritten[i].length < original.length, `picture ${i} was not rewritten`);
    assert.ok(!was[i].broken && !was[i].blank, `picture ${i} was not drawn`);
  }
  assert.deepEqual(now, was);
});

test("one pixel, one step of alpha or a gamma chunk does draw differently", async () => {
  const plain = () => [90, 120, 150, 200];
  const pngs = [
    png({ pixel: plain }),
    png({ pixel: (x, y) => (x === 23 && y === 15 ? [92, 120, 150, 200] : plain()) }),
    png({ pixel: (x, y) => (x + y === 0 ? [90, 120, 150, 201] : plain()) }),
    png({ pixel: plain, chunks: COLOUR_CHUNKS[2] }),
  ];
  const drawings = await easel.draw([...pngs, ...pngs.map((it) => svg(image(it)))]);
  assert.equal(new Set(drawings.map(({ digests }) => digests[0])).size, 8);
});

test("the SDK leaves pictures alone unless asked, and has any recompression judged", async () => {
  const pixel = (x) => [x, 0, 0, 255];
  const input = await projectOf([png({ pixel })]);
  assert.deepEqual((await client.optimize(input)).project.assets, input.assets);
  const judged = async (options) => {
    const { verdict } = await client.diff(input, await projectOf([png(options)]), { lens: "debug" });
    return verdict.verdict;
  };
  assert.equal(await judged({ type: RGB, pixel: (x) => [x, 0, 0], level: 9 }), "accepted");
  assert.equal(await judged({ type: RGB, pixel: (x) => [x, 0, 1], level: 9 }), "rejected");
  const only = await client.optimize(input, { only: ["short_ids"], media: true });
  assert.notDeepEqual(only.project.assets, input.assets);
});
