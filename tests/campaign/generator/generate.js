// Small random projects. Each has only some of the features, so that a rule which needs a quiet
// project to fire, and a difference that a busy one would hide, both get their turn.

import { Random } from "../random.js";
import { Assembler, block, menu } from "./assemble.js";
import { damage } from "./damage.js";
import { makeCostumes, makeSounds, STRAY_FILE } from "./media.js";
import { procedureMutation, Statements } from "./statements.js";
import { field } from "./values.js";
import { VISUAL_KEYS } from "./writes.js";

// prettier-ignore
const FEATURE_ODDS = {
  loops: 0.7, variableStores: 0.5, visualStores: 0.6, promises: 0.35, procedures: 0.35,
  broadcasts: 0.4, clones: 0.3, bubbles: 0.25, pen: 0.2, monitors: 0.35, backdrops: 0.25,
  looks: 0.35, visibility: 0.25, costumes: 0.3, sounds: 0.2, lists: 0.25, touching: 0.25,
  attributes: 0.2, stops: 0.3, waits: 0.25, random: 0.3, computed: 0.2, positions: 0.25,
  offCentre: 0.25, devices: 0.1, input: 0.2, comments: 0.5, oddIds: 0.1, damage: 0.25,
  brink: 0.05,
};
const MESSAGES = ["go", "GO", "end", "straße", "STRASSE"];
const ON_THE_BRINK = {
  Cat: { x: 0, y: 0, size: 800, direction: 90, visible: true },
  Dog: { x: 178, y: 0, size: 100, direction: 90, visible: true },
};
const ODD_IDS = ["7", "0", "a", "b", "x<y", "xlty", "of", "b_comment"];

class Generator {
  #count = 0;

  constructor(random) {
    this.random = random;
    const features = Object.entries(FEATURE_ODDS);
    this.has = Object.fromEntries(features.map(([name, odds]) => [name, +random.chance(odds)]));
    this.oddIds = this.has.oddIds ? random.shuffled(ODD_IDS) : [];
    // On the brink, Dog overlaps a huge Cat's box but not its outline, so it feels the outline cache.
    if (this.has.brink)
      Object.assign(this.has, { visualStores: 1, bubbles: 0, looks: 0, offCentre: 0 });
    this.sprites = ["Cat", "Dog"].slice(0, this.has.brink ? 2 : random.pick([1, 1, 1, 2]));
    this.monitors = [];
    this.backdrops = this.#names(["day", "night", "dusk"]);
    this.messages = this.#entries(random.shuffled(MESSAGES).slice(0, random.between(1, 3)));
    this.globals = { variables: this.#entries(["a", "b"]), lists: this.#entries(["items"]) };
    [this.log, this.clock] = this.#entries(["log", "clock"]);
  }

  newId = () =>
    (this.random.chance(0.15) && this.oddIds.pop()) || `id-${(this.#count++).toString(36)}`;

  #entries(names) {
    return names.map((name) => [name, this.newId()]);
  }

  #names(names) {
    return names.slice(0, this.random.between(1, names.length));
  }

  project() {
    const targets = ["Stage", ...this.sprites].map((name, index) => this.#target(name, index));
    const meta = { semver: "3.0.0", vm: "5.0.300", agent: "generator" };
    return { targets, monitors: this.monitors, extensions: [], meta };
  }

  #target(name, layerOrder) {
    const { random, has } = this;
    const isStage = layerOrder === 0;
    const own = isStage
      ? this.globals
      : { variables: this.#entries([`own${layerOrder}`]), lists: [] };
    const costumes = isStage ? this.backdrops : this.#names(["red", "blue", "green"]);
    const sounds = has.sounds ? this.#names(["pop", "meow", "hum"]) : [];
    const scope = {
      name,
      isStage,
      costumes,
      sounds,
      inProcedure: 0,
      log: this.log,
      sprites: this.sprites,
      messages: this.messages,
      backdrops: this.backdrops,
      keys: this.#storedKeys(),
      variables: [...new Set([...this.globals.variables, ...own.variables])],
      variableNames: ["a", "b", "own1"],
      lists: this.globals.lists,
    };
    const assembler = new Assembler(random, this.newId);
    for (const script of random.shuffled(this.#scripts(scope))) assembler.addScript(script);
    this.#addMonitors(own, isStage ? null : name);

    const table = (entries, value) =>
      Object.fromEntries(entries.map((it) => [it[1], value(it[0])]));
    const cloud = () => (isStage && has.devices && random.chance(0.5) ? [true] : []);
    return {
      isStage,
      name,
      variables: {
        ...table(own.variables, (it) => [it, random.pick([0, 2, "red"]), ...cloud()]),
        ...table(isStage ? [this.clock] : [], (it) => [it, 0]),
      },
      lists: table(isStage ? [...own.lists, this.log] : [], (it) => [it, [4, "x"]]),
      broadcasts: table(isStage ? this.messages : [], (it) => it),
      blocks: assembler.blocks,
      comments: has.comments ? this.#comments(assembler.blocks) : {},
      currentCostume: random.between(0, costumes.length - 1),
      costumes: makeCostumes(random, costumes, has),
      sounds: makeSounds(random, sounds),
      volume: random.pick([100, 100, 60]),
      layerOrder,
      ...(isStage ? this.#stageSettings() : this.#spriteSettings()),
      ...(has.brink && ON_THE_BRINK[name]),
    };
  }

  /** What a target's pairs of writes go to: mostly what its features could notice. */
  #storedKeys() {
    const { random, has } = this;
    if (has.brink) return ["costume", "visibility"];
    const keys = random.shuffled([...VISUAL_KEYS, "visibility"]).slice(0, 2);
    return has.pen || has.bubbles || has.offCentre ? [...keys, "position", "position"] : keys;
  }

  #stageSettings() {
    const [tempo, videoState] = [this.random.pick([60, 90]), this.random.pick(["on", "off"])];
    return { tempo, videoTransparency: 50, videoState, textToSpeechLanguage: null };
  }

  #spriteSettings() {
    const { random } = this;
    return {
      visible: random.chance(0.8),
      x: random.pick([0, 0, 35, 220]),
      y: random.pick([0, 0, 30]),
      size: random.pick([100, 100, 140]),
      direction: random.pick([90, 90, 45]),
      draggable: random.chance(0.05),
      rotationStyle: random.pick(["all around", "all around", "left-right"]),
    };
  }

  #scripts(scope) {
    const { random, has } = this;
    const statements = new Statements(random, scope, has);
    const scripts = [];
    const callable = [];
    const quiet = scope.isStage ? random.chance(0.8) : has.brink && scope.name === "Dog";
    for (const name of has.procedures && !quiet ? this.#names(["first", "second"]) : []) {
      const procedure = { name, warp: random.chance(0.6) };
      // A warp procedure may call this one, so it is held to the same limits.
      scope.inProcedure = 1;
      const body = statements.stack({ depth: 1, warp: true, once: false, callable: [...callable] });
      scope.inProcedure = 0;
      scripts.push([definition(procedure), ...body]);
      callable.push(procedure);
    }
    const flag = block("event_whenflagclicked");
    const place = { depth: 0, warp: false, once: false, callable };
    if (!quiet) scripts.push([flag, ...statements.main({ ...place, once: true })]);
    if (!quiet && random.chance(0.3)) {
      const SUBSTACK = statements.stack({ ...place, depth: 1 }, 2);
      scripts.push([flag, block("control_forever", { SUBSTACK })]);
    }
    random.times(0, quiet ? 1 : 2, () => {
      const head = this.#head(statements.values);
      const empty = head.short || random.chance(0.25);
      scripts.push([head, ...(empty ? [] : statements.stack({ ...place, depth: 1 }, 2))]);
    });
    if (scope.isStage) {
      // It counts sweeps, so it shows any change in pace.
      const tick = block("data_changevariableby", { VALUE: 1 }, { VARIABLE: this.clock });
      scripts.push([flag, block("control_forever", { SUBSTACK: [tick] })]);
      if (random.chance(0.15)) scripts.pop();
    }
    return scripts;
  }

  #head(values) {
    const { random, has } = this;
    const hat =
      (opcode, fields, inputs = {}) =>
      () =>
        block(opcode, inputs, fields);
    const backdrop = random.pick([...this.backdrops, "DAY", "nope"]);
    const edge = menu("event_touchingobjectmenu", "TOUCHINGOBJECTMENU", "_edge_");
    return random.weighted([
      [1, hat("event_whenflagclicked")],
      [
        1 + 4 * has.broadcasts,
        hat("event_whenbroadcastreceived", { BROADCAST_OPTION: random.pick(this.messages) }),
      ],
      [0.3 + 5 * has.clones, hat("control_start_as_clone")],
      [0.3 + 4 * has.backdrops, hat("event_whenbackdropswitchesto", field("BACKDROP", backdrop))],
      [2 * has.input, hat("event_whenkeypressed", field("KEY_OPTION", "space"))],
      [2 * has.input, hat("event_whenthisspriteclicked")],
      [
        has.input,
        hat(
          "event_whengreaterthan",
          field("WHENGREATERTHANMENU", random.pick(["TIMER", "LOUDNESS"])),
          { VALUE: values.number([0.1]) },
        ),
      ],
      [has.touching, hat("event_whentouchingobject", {}, { TOUCHINGOBJECTMENU: edge })],
      [0.7, () => new Statements(random, values.scope, has).idle()],
      [0.3, () => ({ short: [12, ...values.variable().VARIABLE] })],
    ])();
  }

  #addMonitors(own, spriteName) {
    const { random, has } = this;
    const add = (id, opcode, params, visible) => {
      const list = opcode === "data_listcontents";
      const slider = { sliderMin: 0, sliderMax: random.pick([100, 10]), isDiscrete: true };
      const mode = list ? "list" : random.pick(["default", "default", "slider"]);
      const value = list ? ["old"] : "old";
      const layout = { width: 0, height: 0, x: 5, y: 5 + 25 * this.monitors.length, visible };
      this.monitors.push({
        id,
        mode,
        opcode,
        params,
        spriteName,
        value,
        ...layout,
        ...(list ? {} : slider),
      });
    };
    const addEntry = (key, [name, id], visible) =>
      add(id, key === "LIST" ? "data_listcontents" : "data_variable", { [key]: name }, visible);
    for (const [key, entries] of [
      ["VARIABLE", own.variables],
      ["LIST", own.lists],
    ]) {
      for (const entry of entries) if (random.chance(0.7)) addEntry(key, entry, random.chance(0.6));
    }
    if (spriteName === null) {
      addEntry("LIST", this.log, true);
      addEntry("VARIABLE", this.clock, true);
    }
    if (has.monitors && random.chance(0.5)) {
      const what = spriteName === null ? "backdropnumbername" : "costumenumbername";
      const NUMBER_NAME = random.pick(["number", "name"]);
      const id = `${spriteName === null ? "" : `${spriteName}-id_`}${what}_${NUMBER_NAME}`;
      add(id, `looks_${what}`, { NUMBER_NAME }, random.chance(0.5));
    }
  }

  #comments(blocks) {
    const { random } = this;
    const comments = random.times(0, 2, () => {
      const id = this.newId();
      const host = random.pick(Object.keys(blocks).filter((key) => blocks[key].opcode));
      const blockId = host && !blocks[host].comment && random.chance(0.6) ? host : null;
      if (blockId) blocks[blockId].comment = id;
      const text = random.pick(["note", "note", "{} // _twconfig_"]);
      return [
        id,
        { blockId, x: 10, y: 20, width: 200, height: 200, minimized: random.chance(0.3), text },
      ];
    });
    return Object.fromEntries(comments);
  }
}

function definition({ name, warp }) {
  const argument = menu("argument_reporter_string_number", "VALUE", "n");
  const prototype = {
    ...block("procedures_prototype", { [`argument-of-${name}`]: argument }),
    shadow: true,
    mutation: {
      ...procedureMutation(name, warp),
      argumentnames: '["n"]',
      argumentdefaults: '[""]',
    },
  };
  return block("procedures_definition", { custom_block: prototype });
}

/** Returns the project both parsed and as a program for the driver. */
export function generate(seed, index) {
  const random = new Random("generate", seed, index);
  const generator = new Generator(random);
  const project = generator.project();
  if (generator.has.damage) damage(project, random);
  const media = project.targets.flatMap(({ costumes, sounds }) => [...costumes, ...sounds]);
  const names = [...media.map(({ md5ext }) => md5ext), ...(random.chance(0.3) ? [STRAY_FILE] : [])];
  const files = Object.fromEntries(names.map((name) => [name, name]));
  return { project, program: { json: JSON.stringify(project), files } };
}
