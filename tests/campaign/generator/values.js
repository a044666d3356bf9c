// Inputs and menus. No value can grow faster than by a constant each turn, so runs stay short.

import { block, menu } from "./assemble.js";

export const field = (name, value) => ({ [name]: [value, null] });

export class Values {
  /** `scope` lists what a target's scripts can name; `has` says which features are on. */
  constructor(random, scope, has) {
    Object.assign(this, { random, scope, has });
  }

  variable() {
    return { VARIABLE: this.random.pick(this.scope.variables) };
  }

  list() {
    return { LIST: this.random.pick(this.scope.lists) };
  }

  /** Mostly one of the constants. */
  number(constants = [1, 2, 3, 7, 50]) {
    return this.random.chance(0.8) ? this.random.pick(constants) : this.reporter();
  }

  index() {
    return this.random.chance(0.2)
      ? this.random.pick(["random", "last", "any"])
      : this.number([1, 2]);
  }

  /** A menu, which may be covered by a reporter that gives the same choice or any value. */
  choice(opcode, name, options) {
    const under = menu(opcode, name, this.random.pick(options));
    return this.#perhapsCovered(under, this.random.pick(options));
  }

  message() {
    const under = { short: [11, ...this.random.pick(this.scope.messages)], shadow: true };
    return this.#perhapsCovered(under, this.random.pick(this.scope.messages)[0]);
  }

  object(opcode, name, specials) {
    return this.choice(opcode, name, [...specials, ...this.scope.sprites]);
  }

  #perhapsCovered(under, text) {
    if (!this.has.computed || this.random.chance(0.6)) return under;
    const joined = block("operator_join", { STRING1: text, STRING2: "" });
    return { over: this.random.chance(0.7) ? joined : this.reporter(), under };
  }

  reporter() {
    const { random, scope, has } = this;
    const named = (opcode) =>
      block(opcode, {}, field("NUMBER_NAME", random.pick(["number", "name"])));
    const plain = ["motion_xposition", "motion_yposition", "motion_direction", "looks_size"];
    return random.weighted([
      [4, () => ({ short: [12, ...random.pick(scope.variables)] })],
      [1, () => block("operator_add", { NUM1: this.reporter(), NUM2: 1 })],
      [2 * has.random, () => block("operator_random", { FROM: 1, TO: 100 })],
      [2 * has.looks, () => block(random.pick(plain))],
      [2 * has.costumes, () => named("looks_costumenumbername")],
      [has.backdrops, () => named("looks_backdropnumbername")],
      [has.lists, () => block("data_itemoflist", { INDEX: this.index() }, this.list())],
      [has.lists, () => block("data_lengthoflist", {}, this.list())],
      [
        has.lists / 2,
        () => block("operator_length", { STRING: { short: [13, ...this.list().LIST] } }),
      ],
      [3 * has.attributes, () => this.attribute()],
      [2 * has.touching, () => this.touching()],
      [
        has.devices,
        () => block(random.pick(["sensing_loudness", "sensing_timer", "sensing_answer"])),
      ],
      [has.devices / 2, () => block("music_getTempo")],
      [
        2 * scope.inProcedure,
        () => block("argument_reporter_string_number", {}, field("VALUE", "n")),
      ],
    ])();
  }

  attribute() {
    const properties = [
      "x position",
      "direction",
      "size",
      "costume #",
      "costume name",
      "backdrop #",
    ];
    const names = this.random.chance(0.5) ? properties : this.scope.variableNames;
    const OBJECT = this.object("sensing_of_object_menu", "OBJECT", ["_stage_"]);
    return block("sensing_of", { OBJECT }, field("PROPERTY", this.random.pick(names)));
  }

  touching() {
    const name = "TOUCHINGOBJECTMENU";
    if (this.random.chance(0.15)) {
      const DISTANCETOMENU = this.object("sensing_distancetomenu", "DISTANCETOMENU", ["_mouse_"]);
      return block("sensing_distanceto", { DISTANCETOMENU });
    }
    const object = this.object("sensing_touchingobjectmenu", name, ["_edge_", "_edge_", "_mouse_"]);
    return block("sensing_touchingobject", { [name]: object });
  }

  condition() {
    const compare = (opcode) => () =>
      block(opcode, { OPERAND1: this.reporter(), OPERAND2: this.random.pick([1, 3, 20]) });
    return this.random.weighted([
      [2, compare("operator_lt")],
      [1, compare("operator_gt")],
      [2, () => block("operator_not")],
      [0.3, () => null],
      [2 * this.has.touching, () => this.touching()],
    ])();
  }
}
