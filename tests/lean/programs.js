// Seeded programs of several scripts in three targets, each with what a player does to it.
// lean/CertiBlock/Bridge/Blocks.lean says what the terms mean, and spelling.js spells them.

import {Random} from '../campaign/random.js';
import {name, term} from './terms.js';

export const PROGRAMS = 2000;
const FRAMES = 8;

/** Most statements stir `LOG`, which frames show, so that any change of order is seen. */
const [LOG, FIRST_COUNTER, SECOND_COUNTER, SLIDER, NEVER_READ, NEVER_USED] = [0, 1, 2, 3, 4, 5];
const PROCEDURES = 3;
const DEEPEST_CALL = 2;

const variable = (key) => name('variable', key);
const read = (key) => term('variable', variable(key));
const parametersOf = (procedure) =>
  Array.from({length: 1 + (procedure % 2)}, (_, at) => name('parameter', 10 * procedure + at));

/** A costume's or a sound's name. Each sprite's are a kind of their own. */
export const item = (slot, isSound, key) => name(`${isSound ? 'sound' : 'costume'} ${slot}`, key);

/**
 * A theme gives the only statements and hats that its programs have, with a factor for each one's
 * weight. Left to chance, these would seldom meet. Where scripts linger, they have a pause at the
 * end, so that a sweep can pass in which one is stopped and none ends. Where one spins, the stage has
 * a loop that asks for no redraw, so that every frame has all its sweeps.
 */
const THEMES = [
  {
    flag: 1,
    stir: 0.5,
    call: 2,
    volume: 0.5,
    wait: 0.5,
    if: 1,
    forever: 1,
    stopScript: 1,
    unheard: 1,
  },
  {flag: 1, stir: 0.4, volume: 2, if: 3, forever: 2, call: 0.5, unheard: 1},
  {key: 1, stir: 0.3, volume: 2, stopOthers: 1.5, wait: 0.5, lingers: true},
  {
    flag: 1,
    receive: 1,
    click: 6,
    stir: 0.2,
    send: 0.5,
    sendAndWait: 1,
    stopOthers: 1.5,
    lingers: true,
  },
  {flag: 1, receive: 2, stir: 0.4, send: 2, stopAll: 4, if: 1, wait: 0.5},
  {flag: 1, receive: 1, key: 2, stir: 0.1, send: 0.5, sendAndWait: 2, say: 5, spins: true},
  {flag: 1, receive: 1.5, key: 2, stir: 0.2, sendAndWait: 2, stopOthers: 1.5, lingers: true},
];

class Author {
  #random;
  #blocks = 0;
  #left = new Map();
  #theme;

  constructor(random, theme) {
    this.#random = random;
    this.#theme = theme;
    this.messages = random.between(1, theme ? 2 : 3);
  }

  /** Each program leaves out a good part of the choices, so that the rest meet more often. */
  #choose(choices) {
    const random = this.#random;
    const weighted = Object.entries(choices).map(([tag, [weight, make]], at) => {
      if (!this.#left.has(tag)) this.#left.set(tag, random.pick([0, 0, 1, 1, 3]));
      return [at === 0 ? weight : weight * this.#left.get(tag), make];
    });
    return random.weighted(weighted)();
  }

  #chooseBlock(choices) {
    if (!this.#theme) return this.#choose(choices);
    const themed = ([tag, [weight, make]]) => [weight * (this.#theme[tag] ?? 0), make];
    return this.#random.weighted(Object.entries(choices).map(themed))();
  }

  /** Statements carry an id, so that their blocks keep theirs when others are removed. */
  #block = (tag, ...parts) => ({...term(tag, ...parts), id: `b${++this.#blocks}`});

  #message = () => name('message', this.#random.between(1, this.messages));
  #counter = () => this.#random.pick([FIRST_COUNTER, SECOND_COUNTER]);
  #procedure = (slot) => 10 * slot + this.#random.between(1, PROCEDURES);

  #value({slot, procedure}) {
    const parameters = procedure ? parametersOf(procedure) : [name('parameter', 9)];
    return this.#choose({
      literal: [6, () => this.#random.between(1, 9)],
      counter: [1, () => read(this.#counter())],
      slider: [0.5, () => read(SLIDER)],
      argument: [procedure ? 3 : 0.1, () => term('argument', this.#random.pick(parameters))],
      costumeNumber: [slot && 0.5, () => term('costumeNumber')],
    });
  }

  #test({slot}) {
    const random = this.#random;
    const source = () => read(random.pick([LOG, LOG, FIRST_COUNTER, SECOND_COUNTER, SLIDER]));
    return this.#choose({
      remainder: [6, () => term('less', term('mod', source(), 3), random.between(1, 2))],
      above: [1, () => term('less', random.between(0, 4), read(this.#counter()))],
      wearing: [slot && 0.3, () => term('wearing', name('text', random.between(1, 3)))],
    });
  }

  /** A custom block calls on only while its first input is small, so that every turn ends. */
  #call(place) {
    const callee = this.#procedure(place.slot);
    const depth = place.procedure && term('argument', parametersOf(place.procedure)[0]);
    const inputs = parametersOf(callee).map((_, at) =>
      at > 0 ? this.#value(place) : depth ? term('add', depth, 1) : 0,
    );
    let call = this.#block('call', name('procedure', callee), inputs);
    // The VM looks for recursion only so far down the stack.
    for (let wraps = depth ? this.#random.pick([1, 1, 2, 5, 6]) : 0; wraps > 0; wraps--) {
      call = this.#block('if', term('less', depth, DEEPEST_CALL), [call]);
    }
    return call;
  }

  #stir(place) {
    return this.#block('set', variable(LOG), term('mix', read(LOG), this.#value(place)));
  }

  #statement(place, depth) {
    const random = this.#random;
    const block = this.#block;
    const {slot} = place;
    const body = () => this.#stack(place, depth + 1, random.pick([0, 1, 2, 2, 3]));
    const nests = depth < 2 ? 1 : 0;
    const pick = (isSound) => item(slot, isSound, random.between(1, 4));
    return this.#chooseBlock({
      stir: [14, () => this.#stir(place)],
      change: [2, () => block('change', variable(this.#counter()), 1)],
      unread: [0.7, () => block('set', variable(NEVER_READ), this.#value(place))],
      point: [slot && 1.5, () => block('point')],
      visibility: [slot && 1, () => block(random.pick(['show', 'hide']))],
      wait: [2, () => block('wait')],
      volume: [2.5, () => block('volume')],
      say: [slot && 1, () => block('say', random.between(0, 2))],
      send: [2.5, () => block('send', this.#message())],
      sendAndWait: [2.5, () => block('sendAndWait', this.#message())],
      unheard: [1, () => block(random.pick(['send', 'sendAndWait']), name('message', 4))],
      stopOthers: [2, () => block('stopOthers')],
      stopScript: [0.6, () => block('stopScript')],
      stopAll: [0.4, () => block('stopAll')],
      if: [nests * 1.5, () => block('if', this.#test(place), body())],
      ifElse: [nests * 0.7, () => block('ifElse', this.#test(place), body(), body())],
      until: [nests * 1.5, () => block('until', this.#test(place), body())],
      waitUntil: [0.5, () => block('waitUntil', this.#test(place))],
      forever: [nests * 2, () => block('forever', body())],
      call: [4, () => this.#call(place)],
      wear: [slot && 1, () => block('wear', pick(false))],
      wearAt: [slot && 0.3, () => block('wearAt', this.#value(place))],
      nextCostume: [slot && 0.2, () => block('nextCostume')],
      play: [slot && 0.5, () => block('play', pick(true))],
      playAt: [slot && 0.2, () => block('playAt', this.#value(place))],
    });
  }

  #stack(place, depth, length) {
    return Array.from({length}, () => this.#statement(place, depth));
  }

  #pause(place) {
    if (this.#theme.volume) return this.#block('volume');
    if (this.#random.chance(0.3)) return this.#block('wait');
    return this.#block('forever', [this.#stir(place), this.#block('wait')]);
  }

  #script(slot, hat, procedure = 0) {
    const length = this.#random.pick(hat.tag === 'loose' ? [1, 2] : [0, 1, 2, 3, 3, 4, 4]);
    const id = name('script', ++this.#blocks);
    const body = this.#stack({slot, procedure}, 0, length);
    if (this.#theme?.lingers && length > 0) body.push(this.#pause({slot, procedure}));
    if (this.#theme?.spins && length > 0) body.push(this.#stir({slot}));
    return term('script', id, hat, body);
  }

  #scripts(slot, least, most) {
    const random = this.#random;
    const scripts = random.times(least, most, () =>
      this.#script(
        slot,
        this.#chooseBlock({
          flag: [3, () => term('flag')],
          receive: [4, () => term('receive', this.#message())],
          key: [1.5, () => term('key', random.between(1, 2))],
          click: [0.7, () => term('click')],
          loose: [0.2, () => term('loose')],
        }),
      ),
    );
    if (this.#theme?.spins && slot === 0) {
      const loop = this.#block('forever', [this.#stir({slot})]);
      scripts.push(term('script', name('script', ++this.#blocks), term('flag'), [loop]));
    }
    const calls = scripts.length > 0 && (this.#theme ? this.#theme.call : this.#left.get('call'));
    const definitions = random.times(calls ? 2 : 0, calls ? PROCEDURES : 1, (at) => {
      // Now and then a name is defined twice.
      const key = random.chance(0.9) ? 10 * slot + at + 1 : this.#procedure(slot);
      const hat = term('define', name('procedure', key), parametersOf(key), random.between(0, 1));
      return this.#script(slot, hat, key);
    });
    return [...scripts, ...definitions];
  }

  #sprite(slot, least, most) {
    const random = this.#random;
    const shelf = (isSound, fewest) =>
      random.times(fewest, slot ? 3 : fewest, (at) =>
        term('item', item(slot, isSound, at + 1), random.between(1, 3)),
      );
    const costumes = shelf(false, 1);
    const worn = random.pick(costumes).parts[0];
    const scripts = this.#scripts(slot, least, most);
    const looks = [random.pick([0, 1, 1]), worn, costumes, shelf(true, 0)];
    return term('sprite', name('sprite', slot), slot, scripts, ...looks);
  }

  /** The sprites are in the order in which their scripts start. */
  program() {
    const variables = [LOG, FIRST_COUNTER, SECOND_COUNTER, SLIDER, NEVER_READ, NEVER_USED].map(
      (key) => term('saved', variable(key), this.#random.between(0, 2)),
    );
    const few = this.#theme?.lingers;
    const sprites = [
      this.#sprite(2, 2, few ? 3 : 5),
      this.#sprite(1, 0, few ? 1 : 2),
      this.#sprite(0, 0, few ? 0 : 1),
    ];
    const messages = [1, 2, 3, 4].map((key) => name('message', key));
    return term('program', variables, variable(LOG), variable(SLIDER), sprites, messages);
  }
}

function ticks(random, theme) {
  const monitored = random.chance(theme?.lingers ? 0.5 : 0.15) ? 1 : 0;
  const busyHands = theme?.lingers || theme?.spins ? 3 : random.pick([0, 1, 2]);
  const input = () =>
    random.weighted([
      [10, term('key', random.between(1, 2))],
      [4, term('click', random.pick([0, 1, 2, 2]))],
      [1, term('flag')],
      [0.3, term('stop')],
    ]);
  return Array.from({length: FRAMES}, (_, frame) => {
    const inputs = [...(frame === 0 ? [term('flag')] : []), ...random.times(0, busyHands, input)];
    const slider = random.chance(0.2) ? random.between(1, 9) : 0;
    return term('tick', inputs, slider, monitored, random.between(1, 4), random.between(0, 5));
  });
}

/** The term `(play program ticks )` with this number. */
export function play(number) {
  const random = new Random('lean', number);
  // Three in ten have no theme.
  const theme = THEMES[number % 10];
  return term('play', new Author(random, theme).program(), ticks(random, theme));
}
