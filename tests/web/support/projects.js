// Small projects with something of each kind to remove.
import { createHash } from "node:crypto";

import { strToU8, zipSync } from "fflate";

const drawing = (inside) =>
  `<svg xmlns="http://www.w3.org/2000/svg" width="40" height="40" viewBox="0 0 40 40">${inside}</svg>`;

/** Like the editor's own ids, these are worth shortening. */
export const id = (name) => name.padEnd(20, "_");

/** Links blocks, given as [name, opcode, other keys], into a script at height `y`. */
function script(y, ...blocks) {
  const idAt = (index) => (blocks[index] ? id(blocks[index][0]) : null);
  return Object.fromEntries(
    blocks.map(([name, opcode, rest], index) => [
      id(name),
      {
        ...{ opcode, next: idAt(index + 1), parent: idAt(index - 1), inputs: {}, fields: {} },
        ...{ shadow: false, topLevel: index === 0, ...(index === 0 && { x: 40, y }), ...rest },
      },
    ]),
  );
}

/** The files of a project, as { name: text }. `text` goes wherever its author could type. */
export function projectFiles({
  text,
  spareSvg = '<rect width="40" height="40" fill="red"/>',
  list = [],
} = {}) {
  const files = {};
  const costume = (name, inside) => {
    const assetId = createHash("md5").update(drawing(inside)).digest("hex");
    files[`${assetId}.svg`] = drawing(inside);
    const centre = { rotationCenterX: 20, rotationCenterY: 20 };
    return {
      name,
      bitmapResolution: 1,
      dataFormat: "svg",
      assetId,
      md5ext: `${assetId}.svg`,
      ...centre,
    };
  };
  const target = {
    variables: {},
    lists: {},
    broadcasts: {},
    blocks: {},
    comments: {},
    currentCostume: 0,
    sounds: [],
    volume: 100,
  };
  const say = (words) => ({ inputs: { MESSAGE: [1, [10, words]] } });
  const stage = {
    ...{ isStage: true, name: "Stage", ...target, layerOrder: 0, tempo: 60 },
    ...{ videoTransparency: 50, videoState: "off", textToSpeechLanguage: null },
    lists: { [id("levels")]: ["levels", list] },
    costumes: [costume("sky", '<rect width="40" height="40" fill="skyblue"/>')],
  };
  const sprite = {
    ...{ isStage: false, name: text ?? "Ball", ...target, layerOrder: 1, visible: true },
    ...{ x: 0, y: 0, size: 100, direction: 90, draggable: false, rotationStyle: "all around" },
    blocks: {
      ...script(
        40,
        ["flag", "event_whenflagclicked"],
        ["move", "motion_movesteps", { inputs: { STEPS: [1, [4, "10"]] } }],
        [
          "greet",
          "looks_say",
          { inputs: { MESSAGE: [3, [13, "levels", id("levels")], [10, ""]] } },
        ],
      ),
      ...script(400, ["parked", "looks_say", say(text ?? "parked")], ["hide", "looks_hide"]),
    },
    comments: {
      [id("note")]: {
        blockId: null,
        x: 500,
        y: 40,
        width: 200,
        height: 200,
        minimized: false,
        text: text ?? "Remember the bounce",
      },
    },
    costumes: [
      costume("round", '<circle cx="20" cy="20" r="18" fill="orange"/>'),
      costume(text ?? "spare", spareSvg),
    ],
  };
  const meta = { semver: "3.0.0", vm: "5.0.300", agent: "" };
  return {
    "project.json": JSON.stringify({
      targets: [stage, sprite],
      monitors: [],
      extensions: [],
      meta,
    }),
    ...files,
  };
}

export function zip(files, options) {
  const bytes = (content) => (typeof content === "string" ? strToU8(content) : content);
  return zipSync(
    Object.fromEntries(Object.entries(files).map(([name, content]) => [name, bytes(content)])),
    options,
  );
}

export const sb3 = (options) => zip(projectFiles(options));
