import { randomStream } from "../../oracle/worker/host/world.js";

export class Random {
  /** Streams with different parts are independent, so any one case can be made again alone. */
  constructor(...parts) {
    let seed = 17;
    for (const character of parts.join("/")) {
      seed = Math.imul(seed ^ character.charCodeAt(0), 0x01000193);
    }
    this.next = randomStream(seed);
  }

  chance(probability) {
    return this.next() < probability;
  }

  /** Both ends are included. */
  between(least, most) {
    return least + Math.floor(this.next() * (most - least + 1));
  }

  pick(items) {
    return items[this.between(0, items.length - 1)];
  }

  /** Takes [weight, item] pairs. */
  weighted(pairs) {
    let rest = this.next() * pairs.reduce((sum, [weight]) => sum + weight, 0);
    return (pairs.find(([weight]) => (rest -= weight) < 0) ?? pairs.at(-1))[1];
  }

  times(least, most, make) {
    return Array.from({ length: this.between(least, most) }, (_, index) => make(index));
  }

  shuffled(items) {
    const result = [...items];
    for (let index = result.length - 1; index > 0; index--) {
      const other = this.between(0, index);
      [result[index], result[other]] = [result[other], result[index]];
    }
    return result;
  }
}
