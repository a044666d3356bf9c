// Small random projects.

import { Random } from "../random.js";
import { Assembler, block, menu } from "./assemble.js";
import { makeComments } from "./comments.js";
import { damage, wear } from "./damage.js";
import { chooseFeatures } from "./features.js";
import { makeCostumes, makeSounds, STRAY_FILE } from "./media.js";
import { addMonitors } from "./monitors.js";
import { Statements } from "./statements.js";
import { threadScripts } from "./threads.js";
import { field, ODD_TEXTS, procedureMutation } from "./values.js";
import { VISUAL_KEYS } from "./writes.js";

const MESSAGES = ["go", "GO", "end", "straße", "STRASSE"];
const KEYS = ["space", "a"];
const ON_THE_BRINK = {
  Cat: { x: 0, y: 0, size: 800, direction: 90, visible: true },
  Dog: { x: 178, y: 0, size: 100, direction: 90, visible: true },
};
const ODD_IDS = ["7", "0", "a", "b", "x<y", "xlty", "of", "b_comment"];

class Generator {
  #count = 0;

  constructor(random) {
    this.random = random;
    this.has = chooseFeatures(random);
    this.oddIds = this.has.oddIds ? random.shuffled(ODD_IDS) : [];
    // Remixes share long ids, and other projects do not.
    this.idPrefix = this.has.longIds ? `(long-id-of-${random.between(1, 3)})` : "id-";
    this.oddTexts = this.has.oddTexts ? random.times(1, 2, () => random.pick(ODD_TEXTS)) : [];
    this.sprites = ["Cat", "Dog"].slice(0, this.has.brink ? 2 : random.pick([1, 1, 1, 2]));
    this.monitors = [];
    this.backdrops = this.#mediaNames(["day", "night", "dusk"]);
    const messages = this.has.threads ? 2 : random.between(1, 3);
    this.messages = this.#entries(random.shuffled(MESSAGES).slice(0, messages));
    this.globals = { variables: this.#entries(["a", "b"]), lists: this.#entries(["items"]) };
    [this.log, this.clock] = this.#entries(["log", "clock"]);
  }

  newId = () => {
    const count = this.#count++;
    if (this.has.numberedIds) return String(100 + count);
    return (this.random.chance(0.15) && this.oddIds.pop()) || this.idPrefix + count.toString(36);
  };

  #entries(names) {
    return names.map((name) => [name, this.newId()]);
  }

  #names(names) {
    return names.slice(0, this.random.between(1, names.length));
  }

  /** Huge numbers wrap round badly only in a list of three. */
  #mediaNames(plain) {
    const { random, has, oddTexts } = this;
    const names = has.hugePicks || has.twins ? plain : this.#names(plain);
    const odd = oddTexts.length > 0 && random.chance(0.2);
    return odd ? names.with(random.between(0, names.length - 1), random.pick(oddTexts)) : names;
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
    const costumes = isStage ? this.backdrops : this.#mediaNames(["red", "blue", "green"]);
    const sounds = has.sounds ? this.#mediaNames(["pop", "meow", "hum"]) : [];
    const scope = {
      name,
      isStage,
      costumes,
      sounds,
      inProcedure: 0,
      log: this.log,
      clock: this.clock,
      oddTexts: this.oddTexts,
      sprites: this.sprites,
      messages: this.messages,
      backdrops: this.backdrops,
      keys: this.#storedKeys(isStage),
      variables: [...new Set([...this.globals.variables, ...own.variables])],
      owners: { a: "_stage_", b: "_stage_", own1: "Cat" },
      lists: this.globals.lists,
    };
    const assembler = new Assembler(random, this.newId);
    for (const script of random.shuffled(this.#scripts(scope))) assembler.addScript(script);
    // A monitor is a thread that ends in every frame, which hides the end of any other.
    if (!has.unmonitored) addMonitors(this, own, isStage ? null : name);

    const table = (entries, value) =>
      Object.fromEntries(entries.map((it) => [it[1], value(it[0])]));
    const variables = own.variables.map(([name, id]) => {
      const cloud = isStage && has.cloud && random.chance(0.5) ? [true] : [];
      return [id, [name, random.pick([0, 2, "red", ...this.oddTexts]), ...cloud]];
    });
    if (has.twins && random.chance(0.5)) {
      variables.push([this.newId(), [random.pick(own.variables)[0], 5]]);
    }
    const commented = has.comments || has.directives || has.settings;
    return {
      isStage,
      name,
      variables: {
        ...Object.fromEntries(random.shuffled(variables)),
        ...table(isStage ? [this.clock] : [], (it) => [it, 0]),
      },
      lists: table(isStage ? [...own.lists, this.log] : [], (it) => [it, [4, "x"]]),
      broadcasts: table(isStage ? this.messages : [], (it) => it),
      blocks: assembler.blocks,
      comments: commented ? makeComments(this, assembler.blocks, isStage) : {},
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
  #storedKeys(isStage) {
    const { random, has } = this;
    if (has.brink) return ["costume", "visibility"];
    if (isStage) return ["costume", "costume", "effect", random.pick(VISUAL_KEYS)];
    const keys = random.shuffled([...VISUAL_KEYS, "visibility"]).slice(0, 2);
    keys.push(...Array(has.costumes).fill("costume"));
    if (has.bubbles) keys.push("position", "position", "visibility");
    return has.pen || has.offCentre ? [...keys, "position", "position"] : keys;
  }

  #stageSettings() {
    const tempo = this.random.pick([60, 90]);
    const videoState = this.random.chance(this.has.camera ? 0.1 : 0.5) ? "off" : "on";
    return { tempo, videoTransparency: 50, videoState, textToSpeechLanguage: null };
  }

  #spriteSettings() {
    const { random } = this;
    return {
      visible: random.chance(0.8),
      x: random.pick([0, 0, 35, 220]),
      y: random.pick([0, 0, 30]),
      size: random.pick([100, 100, 140, 30]),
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
    const quiet = scope.isStage ? !has.busyStage : has.brink && scope.name === "Dog";
    for (const name of has.procedures && !quiet ? this.#names(["first", "second"]) : []) {
      const procedure = { name, warp: random.chance(0.6) };
      // A warp procedure may call this one, so it is held to the same limits.
      scope.inProcedure = 1;
      scope.reporters = has.returns ? [...callable] : [];
      const body = statements.body({ depth: 1, warp: true, once: false, callable: [...callable] });
      scope.inProcedure = 0;
      scripts.push([definition(procedure), ...body]);
      callable.push(procedure);
    }
    scope.reporters = has.returns ? callable : [];
    const flag = block("event_whenflagclicked");
    const place = { depth: 0, warp: false, once: false, callable };
    if (has.threads) scripts.push(...threadScripts(statements));
    // Other scripts would mostly drown what those do to one another.
    const more = !quiet && (!has.threads || random.chance(0.2));
    if (more) scripts.push([flag, ...statements.main({ ...place, once: true })]);
    if (more && !has.restful && random.chance(0.3)) {
      const SUBSTACK = statements.stack({ ...place, depth: 1 }, 2);
      scripts.push([flag, block("control_forever", { SUBSTACK })]);
    }
    const most = more ? 2 + has.input : has.threads ? 0 : 1;
    random.times(more && has.input > 1 ? 2 : 0, most, () => {
      const head = this.#head(statements.values);
      const empty = head.short || random.chance(0.25);
      scripts.push([head, ...(empty ? [] : statements.stack({ ...place, depth: 1 }, 2))]);
    });
    random.times(0, has.scraps ? 2 : 0, () => scripts.push([statements.idle(place)]));
    if (scope.isStage && !has.restful) {
      // It counts sweeps, so it shows any change in pace.
      const tick = block("data_changevariableby", { VALUE: 1 }, { VARIABLE: this.clock });
      scripts.push([flag, block("control_forever", { SUBSTACK: [tick] })]);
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
    const makeyKey = menu("makeymakey_menu_KEY", "KEY", "SPACE");
    const edge = menu("event_touchingobjectmenu", "TOUCHINGOBJECTMENU", "_edge_");
    return random.weighted([
      [1, hat("event_whenflagclicked")],
      [1 + 4 * has.broadcasts, hat("event_whenbroadcastreceived", values.received())],
      [0.3 + 5 * has.clones, hat("control_start_as_clone")],
      [0.3 + 4 * has.backdrops, hat("event_whenbackdropswitchesto", field("BACKDROP", backdrop))],
      [4 * has.input, hat("event_whenkeypressed", field("KEY_OPTION", random.pick(KEYS)))],
      [has.input / 3, hat("makeymakey_whenMakeyKeyPressed", {}, { KEY: makeyKey })],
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
      [0.7, () => new Statements(random, values.scope, has).idle({ warp: true })],
      [0.3, () => ({ short: [12, ...values.variable().VARIABLE] })],
    ])();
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

/** Returns the project both parsed and as a program for the driver, and its features. */
export function generate(seed, index) {
  const random = new Random("generate", seed, index);
  const generator = new Generator(random);
  const project = generator.project();
  const media = project.targets.flatMap(({ costumes, sounds }) => [...costumes, ...sounds]);
  const names = [...media.map(({ md5ext }) => md5ext), ...(random.chance(0.3) ? [STRAY_FILE] : [])];
  const files = Object.fromEntries(names.map((name) => [name, name]));
  const { has } = generator;
  if (has.wear) wear(project, random);
  if (has.damage) damage(project, random);
  return { project, has, program: { json: JSON.stringify(project), files } };
}
