// Generated programs use the traps' images and sounds, so that a failure can become a trap.

import { readdirSync, readFileSync } from "node:fs";

const FOLDER = new URL("../../traps/assets/", import.meta.url);

export const LIBRARY = Object.fromEntries(
  readdirSync(FOLDER).map((name) => [name, readFileSync(new URL(name, FOLDER))]),
);

// Each is [file, width, height].
const SQUARES = [
  ["3f36b3731103f6680fa56d14a66a584e.svg", 40, 40],
  ["8665872799a8df4d46def8c3ac5d2402.svg", 40, 40],
];
// Unlike a box, it has a hit mask that depends on how large it has been drawn.
const TRIANGLE = ["78501f47c2b00697f087b0969182249f.svg", 40, 40];
// Its viewBox starts at this x.
const SHIFTED = ["95a8d007fafd4b09c532adbc148e31e3.svg", 40.2, 40, 100.1];
const PICTURES = [
  ...SQUARES,
  ["8fbf6b5009c2de4e82bd295b7900e845.svg", 200, 20],
  ["afb970198d350c79d1d5c343f7ba408a.svg", 4, 4],
  ["baa05af93106de15c5ba2d25093f0fec.png", 32, 32],
  TRIANGLE,
];
const SOUNDS = ["530169e53b94a74eff3b2c852f2b3c3b.wav", "b14bfc04f559ed5c9a33b3d66ce72cf8.wav"];
export const STRAY_FILE = "cd8a4f82a5182f3afbe42aac1d3077fc.svg";

function entry(name, file) {
  const [assetId, dataFormat] = file.split(".");
  return { name, assetId, dataFormat, md5ext: file };
}

function centreOf(random, [, width, height, left = 0], { offCentre, oddCentres }) {
  if (oddCentres && random.chance(left ? 0.7 : 0.15)) return {};
  const part = () => (oddCentres ? random.pick([0, 0, 0.5, 1, 1]) : 0.5);
  const shift = () => (offCentre ? random.pick([0, 0, -300.3, 90.7, 260.1]) : 0);
  const along = (length) => {
    const at = length * part();
    // The paint editor's centres are often a hair off a whole number.
    const hair = oddCentres ? random.pick([0, 1e-6, -1e-6]) : 0;
    return Math.min(Math.abs(at + hair), length - Math.abs(hair)) + shift();
  };
  return { rotationCenterX: left + along(width), rotationCenterY: along(height) };
}

export function makeCostumes(random, names, has) {
  const costumes = [];
  for (const name of names) {
    const picture = random.weighted([
      [4, random.pick(has.brink ? SQUARES : PICTURES)],
      [has.oddCentres ? 1.5 : 0, SHIFTED],
      [has.twins && !has.brink ? 3 : 0, TRIANGLE],
    ]);
    const fresh = {
      ...entry(name, picture[0]),
      bitmapResolution: picture[0].endsWith("png") ? 2 : 1,
      ...centreOf(random, picture, has),
    };
    const twin = costumes.length > 0 && random.chance(has.twins ? 0.7 : 0.3);
    costumes.push(twin ? { ...random.pick(costumes), name } : fresh);
  }
  return costumes;
}

export const makeSounds = (random, names) =>
  names.map((name) => ({ ...entry(name, random.pick(SOUNDS)), rate: 8000, sampleCount: 2400 }));
