// Stacks of statements, rich in the shapes that the families remove and in what could see it.

import { block, menu } from "./assemble.js";
import { field, Values } from "./values.js";
import { costumeSwitch, VISUAL_KEYS, writesTo } from "./writes.js";

const stop = () => block("control_stop", {}, field("STOP_OPTION", "this script"));

/**
 * A place is {depth, warp, once, callable}. Nothing waits for a frame in `warp`, which would spin
 * for 4,000 turns, and clones are made only where a script runs `once`.
 */
export class Statements {
  constructor(random, scope, has) {
    Object.assign(this, { random, scope, has, values: new Values(random, scope, has) });
  }

  /** Turns on what watches the sprite from afar, runs a stack, and then looks at the result. */
  main(place) {
    const { random, has, values } = this;
    const perhaps = (feature, statement) => (feature && random.chance(0.7) ? [statement] : []);
    const dog = menu("sensing_touchingobjectmenu", "TOUCHINGOBJECTMENU", "Dog");
    return [
      ...perhaps(has.pen, block("pen_penDown")),
      ...perhaps(has.bubbles, block("looks_say", { MESSAGE: "Hello there" })),
      ...perhaps(has.brink, block("motion_ifonedgebounce")),
      ...this.stack(place, has.brink ? 2 : 4),
      ...(place.callable.length > 0 ? perhaps(1, values.call(random.pick(place.callable))) : []),
      ...perhaps(
        has.brink,
        this.report(block("sensing_touchingobject", { TOUCHINGOBJECTMENU: dog })),
      ),
      ...perhaps(has.random, this.report(values.draw())),
      ...perhaps(has.attributes, this.report(values.attribute())),
    ];
  }

  /** A custom block's statements. */
  body(place) {
    const { random, has } = this;
    const statements = random.chance(0.25) ? [this.idle(place)] : this.stack(place);
    const callee = random.pick(place.callable);
    if (callee && random.chance(0.4)) statements.push(this.values.call(callee));
    if (has.returns && random.chance(0.5)) return [...statements, this.result()];
    return (has.stops || has.tails) && random.chance(0.5) ? [...statements, stop()] : statements;
  }

  result() {
    return block("procedures_return", { VALUE: this.values.number() });
  }

  stack(place, most = 3) {
    const { random, has } = this;
    const nested = place.depth < 2 ? 1 : 0;
    const pieces = random.times(1, most, () =>
      random.weighted([
        [4, () => [this.simple(place)]],
        [0.7, () => [this.idle(place)]],
        [2 * has.reads + 4 * has.tails, () => this.writeThenRead(place)],
        [1.5 * has.variableStores, () => this.window("variable", place)],
        [3 * has.visualStores, () => this.window(random.pick(this.scope.keys), place)],
        [6 * has.moves, () => this.moves()],
        [nested * 1.5, () => [this.branch(place)]],
        [nested * 1.5 * has.loops, () => [this.loop(place)]],
      ])(),
    );
    if (has.promises && random.chance(0.4)) {
      pieces.push([this.endsInPromise(place), this.idle(place)]);
    }
    return pieces.flat();
  }

  /** Two writes to one thing, and a little in between. */
  window(key, place) {
    const { random } = this;
    const writes = writesTo(key, this.values);
    const between = random.times(0, random.pick([0, 1, 1, 2]), () =>
      random.weighted([
        [4, () => this.simple(place)],
        [place.depth < 2 ? 1 : 0, () => this.branch(place)],
        [this.has.hugePicks, () => this.#pick()],
        [this.has.reads ? 2 : 0.3, () => this.report(writes.read())],
      ])(),
    );
    return [writes.any(), ...between, random.chance(0.9) ? writes.outright() : writes.any()];
  }

  /** Moves in a row, and where they lead. */
  moves() {
    const { outright, other, read } = writesTo("position", this.values);
    const first = this.random.times(this.has.extremes ? 1 : 0, 1, other);
    return [...first, outright(), outright(), this.report(read())];
  }

  #pick() {
    const sound = this.has.sounds && this.random.chance(0.5);
    return sound ? this.sound("sound_play") : costumeSwitch(this.values);
  }

  /** A write to a variable and a look at it, with something between that may well do nothing. */
  writeThenRead(place) {
    const { random, has, values } = this;
    const writes = writesTo("variable", values);
    const guarded = (...SUBSTACK) =>
      block("control_if", { CONDITION: values.condition(), SUBSTACK });
    const between = random.times(0, 2, () =>
      random.weighted([
        [3, () => this.idle(place)],
        [place.warp ? 0 : 2, () => this.send("event_broadcastandwait")],
        [1, () => this.simple(place)],
        [0.5, () => guarded(writes.any())],
        [0.7 + 6 * has.tails, () => guarded(stop(), writes.any())],
      ])(),
    );
    const says = has.bubbles && random.chance(0.5);
    const value = writes.read();
    const shown = says ? block("looks_say", { MESSAGE: value }) : this.report(value);
    return [writes.outright(), ...between, shown];
  }

  branch(place) {
    const inner = () =>
      this.random.chance(0.25) ? [] : this.stack({ ...place, depth: place.depth + 1 }, 1);
    const CONDITION = this.values.condition();
    return this.random.weighted([
      [4, () => block("control_if", { CONDITION, SUBSTACK: inner() })],
      [2, () => block("control_if_else", { CONDITION, SUBSTACK: inner(), SUBSTACK2: inner() })],
      [0.3, () => block("control_all_at_once", { SUBSTACK: inner() })],
    ])();
  }

  loop(place) {
    const { random, values } = this;
    const body = (once) => this.stack({ ...place, depth: place.depth + 1, once }, 2);
    const endless = place.warp || this.has.restful ? 0 : 1;
    const CONDITION = values.condition();
    return random.weighted([
      [
        3,
        () =>
          block("control_repeat", { TIMES: random.pick([1, 2, 4]), SUBSTACK: body(place.once) }),
      ],
      [2 * endless, () => block("control_forever", { SUBSTACK: body(false) })],
      [endless, () => block("control_repeat_until", { CONDITION, SUBSTACK: body(false) })],
      [
        0.3 * endless,
        () => block("control_for_each", { VALUE: 3, SUBSTACK: body(false) }, values.variable()),
      ],
    ])();
  }

  promise() {
    const { random, has } = this;
    return random.weighted([
      [3, () => block("sound_setvolumeto", { VOLUME: random.pick([50, 100]) })],
      [1, () => block("sound_changeeffectby", { VALUE: 10 }, field("EFFECT", "PITCH"))],
      [has.sounds, () => this.sound("sound_playuntildone")],
      [has.bubbles, () => block("looks_sayforsecs", { MESSAGE: this.values.number(), SECS: 0.03 })],
      [has.bubbles / 2, () => block("sensing_askandwait", { QUESTION: "?" })],
    ])();
  }

  endsInPromise(place) {
    return this.random.weighted([
      [3, () => this.promise()],
      [
        1,
        () => block("control_if", { CONDITION: block("operator_not"), SUBSTACK: [this.promise()] }),
      ],
      [place.callable.length, () => this.values.call(this.random.pick(place.callable))],
    ])();
  }

  /** A statement that may well have no effect. */
  idle(place) {
    return this.random.weighted([
      [3, () => this.send("event_broadcast")],
      [place.warp ? 0 : 1, () => this.send("event_broadcastandwait")],
      [2, () => writesTo("variable", this.values).any()],
      [1, () => this.listWrite()],
      [1, () => block("control_if", { CONDITION: this.values.condition() })],
      [1, () => this.values.call({ name: "undefined block", warp: false })],
    ])();
  }

  send(opcode) {
    return block(opcode, { BROADCAST_INPUT: this.values.message() });
  }

  sound(opcode) {
    const { values, scope } = this;
    const positions = ["2", "1 drum", "nope"];
    return block(opcode, {
      SOUND_MENU: values.medium("sound_sounds_menu", "SOUND_MENU", scope.sounds, positions),
    });
  }

  backdrop(waits) {
    const { random, has, values, scope } = this;
    if (has.positions && random.chance(0.12)) return block("looks_nextbackdrop");
    const positions = ["next backdrop", "random backdrop", "3", "nope"];
    const opcode = `looks_switchbackdropto${waits && random.chance(0.4) ? "andwait" : ""}`;
    return block(opcode, {
      BACKDROP: values.medium("looks_backdrops", "BACKDROP", scope.backdrops, positions),
    });
  }

  listWrite() {
    const { random, values } = this;
    const [ITEM, INDEX] = [values.number(), values.index()];
    const [opcode, inputs] = random.pick([
      ["data_addtolist", { ITEM }],
      ["data_addtolist", { ITEM }],
      ["data_deleteoflist", { INDEX }],
      ["data_insertatlist", { ITEM, INDEX }],
      ["data_replaceitemoflist", { INDEX, ITEM }],
      ["data_deletealloflist", {}],
    ]);
    return block(opcode, inputs, values.list());
  }

  simple(place) {
    const { random, values, has, scope } = this;
    const waits = place.warp ? 0 : 1;
    const one = (...opcodes) => block(random.pick(opcodes));
    const clone = () =>
      values.object("control_create_clone_of_menu", "CLONE_OPTION", ["_myself_", "_myself_"]);
    const stops = ["this script", "this script", "other scripts in sprite", "all"];
    const camera = { VIDEO_STATE: menu("videoSensing_menu_VIDEO_STATE", "VIDEO_STATE", "on") };
    return random.weighted([
      [1.5, () => writesTo("variable", values).any()],
      [2.5, () => this.report(values.reporter())],
      [2 * has.looks, () => writesTo(random.pick(VISUAL_KEYS), values).any()],
      [has.visibility * 2, () => one("looks_show", "looks_hide")],
      [
        has.looks / 3,
        () => block("looks_gotofrontback", {}, field("FRONT_BACK", random.pick(["front", "back"]))),
      ],
      [2 * has.costumes, () => costumeSwitch(values)],
      [2 * has.lists, () => this.listWrite()],
      [
        2 * has.bubbles,
        () => block(random.pick(["looks_say", "looks_think"]), { MESSAGE: values.number() }),
      ],
      [2.5 * has.pen, () => one("pen_penDown", "pen_penDown", "pen_stamp", "pen_penUp")],
      [1.5 * has.touching, () => block("motion_ifonedgebounce")],
      [1.5 * has.touching, () => this.report(values.touching())],
      [2 * has.sounds, () => this.sound("sound_play")],
      [1.5 * has.promises, () => this.promise()],
      [2 * has.broadcasts, () => this.send("event_broadcast")],
      [1.5 * has.broadcasts * waits, () => this.send("event_broadcastandwait")],
      [2.5 * has.backdrops, () => this.backdrop(waits)],
      [
        3 * has.clones * place.once,
        () => block("control_create_clone_of", { CLONE_OPTION: clone() }),
      ],
      [has.clones * has.stops, () => block("control_delete_this_clone")],
      [1.5 * has.stops, () => block("control_stop", {}, field("STOP_OPTION", random.pick(stops)))],
      [
        1.5 * has.monitors,
        () => block(`data_${random.pick(["show", "show", "hide"])}variable`, {}, values.variable()),
      ],
      [has.monitors * has.lists, () => block("data_showlist", {}, values.list())],
      [1.5 * has.waits * waits, () => block("control_wait", { DURATION: random.pick([0, 0.04]) })],
      [0.5 * has.waits * waits, () => block("motion_glidesecstoxy", { SECS: 0.05, X: 20, Y: 20 })],
      [2 * has.camera, () => this.report(values.motion())],
      [has.returns * scope.inProcedure, () => this.result()],
      [0.3 * has.devices, () => block("videoSensing_videoToggle", camera)],
      [2 * place.callable.length, () => values.call(random.pick(place.callable))],
      [
        scope.isStage ? 0 : 0.1,
        () => block("sensing_setdragmode", {}, field("DRAG_MODE", "draggable")),
      ],
    ])();
  }

  /** Puts a value, and the order in which values came, where the player sees it. */
  report(value) {
    if (this.has.unmonitored) return block("looks_say", { MESSAGE: value });
    return block("data_addtolist", { ITEM: value }, { LIST: this.scope.log });
  }
}
