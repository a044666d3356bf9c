// Inputs and menus. No value can grow faster than by a constant each turn, so runs stay short.

import { block, menu } from "./assemble.js";

export const field = (name, value) => ({ [name]: [value, null] });

/** Texts that some blocks treat differently from the number or boolean that they spell. */
// prettier-ignore
export const ODD_TEXTS = [
  "true", "true", "true", "false", "1.2345", "1.2345", "2", "02", "-0", " ",
];

export function procedureMutation(name, warp) {
  const argumentids = JSON.stringify([`argument-of-${name}`]);
  return {
    tagName: "mutation",
    children: [],
    proccode: `${name} %s`,
    argumentids,
    warp: `${warp}`,
  };
}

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

  clock() {
    return { short: [12, ...this.scope.clock] };
  }

  /** Mostly one of the constants. */
  number(constants = [1, 2, 3, 7, 50]) {
    const { random, scope, has } = this;
    return random.weighted([
      [4, () => random.pick(constants)],
      [1, () => this.reporter()],
      [2 * has.oddTexts, () => random.pick(scope.oddTexts)],
      [has.extremes / 2, () => this.endless()],
      [has.extremes / 2, () => this.far()],
    ])();
  }

  endless() {
    const quotient = block("operator_divide", { NUM1: this.random.pick([1, -1, 0]), NUM2: 0 });
    return this.random.pick(["Infinity", "-Infinity", quotient]);
  }

  /** So far from the stage that float32 is off by many pixels. */
  far() {
    return this.random.pick([1, -1]) * this.random.between(2, 6) * 1e8;
  }

  /** Digits of a number so large that a double gets its remainder by three wrong. */
  #huge() {
    for (;;) {
      const digits = this.random.between(100, 999) + "0".repeat(this.random.between(15, 20));
      if (Math.floor(digits / 3) * 3 !== Number(digits)) return digits;
    }
  }

  call({ name, warp }) {
    const { random, scope, has } = this;
    const drawn = () => this.draw(scope.inProcedure ? this.#argument() : undefined);
    const argument = has.random && random.chance(0.4) ? drawn() : this.number();
    const call = block("procedures_call", { [`argument-of-${name}`]: argument });
    return { ...call, mutation: procedureMutation(name, warp) };
  }

  draw(TO = 1000) {
    return block("operator_random", { FROM: 1, TO });
  }

  /** The value itself, or something worked out from it. */
  useOf(value) {
    return this.random.weighted([
      [2, value],
      [4, block("operator_add", { NUM1: value, NUM2: 1 })],
      [0.5, block("operator_equals", { OPERAND1: value, OPERAND2: this.random.pick([1, "true"]) })],
      [0.5, block("operator_length", { STRING: value })],
      [0.5, block("operator_round", { NUM: value })],
    ]);
  }

  /** A costume or sound: mostly by name, or else by one of the `positions` or a huge number. */
  medium(opcode, name, names, positions) {
    const { random, has } = this;
    if (has.hugePicks && random.chance(0.4)) {
      const under = menu(opcode, name, this.#huge());
      const over = block("operator_add", { NUM1: this.#huge(), NUM2: 0 });
      return random.chance(0.5) ? under : { over, under };
    }
    return this.choice(opcode, name, has.positions && random.chance(0.4) ? positions : names);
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

  message(message = this.random.pick(this.scope.messages)) {
    const choice = (it) => ({ short: [11, ...it], shadow: true });
    const { over } = this.#perhapsCovered(choice(message), message[0]);
    return over ? { over, under: choice(this.random.pick(this.scope.messages)) } : choice(message);
  }

  /** A receiver's field. One that came from another project may have kept its id from there. */
  received([name, id] = this.random.pick(this.scope.messages)) {
    const lost = this.has.lostIds && this.random.chance(0.5);
    return { BROADCAST_OPTION: [name, lost ? `lost-${name}` : id] };
  }

  /** The names, and sometimes one that nothing has. */
  #orUnknown(names) {
    return this.has.unknownNames ? [...names, "nope"] : names;
  }

  object(opcode, name, specials) {
    return this.choice(opcode, name, this.#orUnknown([...specials, ...this.scope.sprites]));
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
      [1, () => this.useOf(this.reporter())],
      [0.3, () => this.#mixture(this.reporter())],
      [2 * has.random, () => this.draw()],
      [3 * has.camera, () => this.motion()],
      [scope.reporters.length, () => this.#reporterCall()],
      [2 * scope.reporters.length, () => this.#mixture(this.#reporterCall())],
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
      [3 * has.mouse, () => block(random.pick(["sensing_mousex", "sensing_mousey"]))],
      [has.devices / 2, () => block("music_getTempo")],
      [2 * scope.inProcedure + has.unknownNames / 2, () => this.#argument()],
    ])();
  }

  /** A small number that depends on two values. */
  #mixture(NUM1) {
    const NUM2 = this.scope.inProcedure ? this.#argument() : this.reporter();
    const sum = block("operator_add", { NUM1, NUM2 });
    return block("operator_mod", { NUM1: sum, NUM2: 97 });
  }

  #argument() {
    const name = this.random.pick(this.#orUnknown(["n"]));
    return block("argument_reporter_string_number", {}, field("VALUE", name));
  }

  /** TurboWarp lets a call be a reporter. */
  #reporterCall() {
    const { name, warp } = this.random.pick(this.scope.reporters);
    const call = block("procedures_call", { [`argument-of-${name}`]: 1 });
    return { ...call, mutation: { ...procedureMutation(name, warp), return: "1" } };
  }

  motion() {
    const choice = (name, value) => menu(`videoSensing_menu_${name}`, name, value);
    return block("videoSensing_videoOn", {
      ATTRIBUTE: choice("ATTRIBUTE", "motion"),
      SUBJECT: choice("SUBJECT", "Stage"),
    });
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
    const variables = this.#orUnknown(Object.keys(this.scope.owners));
    const property = this.random.pick(this.random.chance(0.5) ? properties : variables);
    const slot = ["sensing_of_object_menu", "OBJECT"];
    const owner = this.scope.owners[property];
    const OBJECT =
      owner && this.random.chance(0.7)
        ? this.choice(...slot, [owner])
        : this.object(...slot, ["_stage_"]);
    return block("sensing_of", { OBJECT }, field("PROPERTY", property));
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
      [0.5, () => null],
      [0.5, () => block("operator_lt", { OPERAND1: 2, OPERAND2: 1 })],
      [2 * this.has.touching, () => this.touching()],
    ])();
  }
}
