// Writes to what the dead-store families care about: [an outright write, any other write].

import { block } from "./assemble.js";
import { field } from "./values.js";

const X = [0, 30, -100, 224, -224, 235, 300];
const Y = [0, 25, -60, 164, 178, -260];
const STYLES = ["all around", "left-right", "don't rotate"];

export const VISUAL_KEYS = [
  "position",
  "direction",
  "style",
  "size",
  "costume",
  "effect",
  "visibility",
];

export function costumeSwitch(values) {
  const { random, scope, has } = values;
  const odd = has.positions && random.chance(0.4);
  const names = odd ? ["next costume", "previous costume", "2", "nope", ""] : scope.costumes;
  return block("looks_switchcostumeto", {
    COSTUME: values.choice("looks_costume", "COSTUME", names),
  });
}

/** The writes to one key. Two writes from one call go to the same variable or, mostly, effect. */
export function writesTo(key, values) {
  const { random, has } = values;
  const number = (...constants) => values.number(constants);
  const variable = values.variable();
  const favourite = random.pick(["GHOST", "COLOR", "WHIRL"]);
  const effect = () => field("EFFECT", random.chance(0.8) ? favourite : "MOSAIC");
  const style = () => block("motion_setrotationstyle", {}, field("STYLE", random.pick(STYLES)));
  const visibility = () => block(random.pick(["looks_show", "looks_show", "looks_hide"]));
  const targets = ["_mouse_", "_random_"];
  const [outright, other] = {
    variable: [
      () => block("data_setvariableto", { VALUE: number(1, 2, 5, 9, 40) }, variable),
      () => block("data_changevariableby", { VALUE: number(1, 3) }, variable),
    ],
    position: [
      () => block("motion_gotoxy", { X: number(...X), Y: number(...Y) }),
      () =>
        random.pick([
          () => block("motion_setx", { X: number(...X) }),
          () => block("motion_changeyby", { DY: number(5, -200) }),
          () => block("motion_movesteps", { STEPS: number(10, 250) }),
          () => block("motion_goto", { TO: values.object("motion_goto_menu", "TO", targets) }),
        ])(),
    ],
    direction: [
      () => block("motion_pointindirection", { DIRECTION: number(0, 45, -90, 90, "Infinity") }),
      () =>
        random.chance(0.7)
          ? block("motion_turnright", { DEGREES: number(15, 100) })
          : block("motion_pointtowards", {
              TOWARDS: values.object("motion_pointtowards_menu", "TOWARDS", targets),
            }),
    ],
    style: [style, style],
    size: [
      () => block("looks_setsizeto", { SIZE: number(1, 50, 100, 170, 900) }),
      () => block("looks_changesizeby", { CHANGE: number(10, -60) }),
    ],
    costume: [
      () => costumeSwitch(values),
      () => (has.positions ? block("looks_nextcostume") : costumeSwitch(values)),
    ],
    effect: [
      () =>
        random.chance(0.25)
          ? block("looks_cleargraphiceffects")
          : block("looks_seteffectto", { VALUE: number(0, 30, 100) }, effect()),
      () => block("looks_changeeffectby", { CHANGE: number(10, 25) }, effect()),
    ],
    visibility: [visibility, visibility],
  }[key];
  return { outright, any: () => (random.chance(0.65) ? outright() : other()) };
}
