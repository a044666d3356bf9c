// Finds and names the first place where two observations differ.

/** Keys that only help to word a difference: the name of a costume cannot be seen on the stage. */
const CAPTIONS = new Set(['label', 'by']);
const LONGEST_VALUE = 200;

/** @typedef {{sprite: string, property: string, before: string, after: string}} Difference */

/** @type {(value: unknown) => value is Record<string, any>} */
const isObject = (value) => typeof value === 'object' && value !== null;

/**
 * @param {any} a
 * @param {any} b
 * @returns {(string | number)[] | null} The keys that lead to the difference, innermost first.
 */
function pathToDifference(a, b) {
  if (a === b || (Number.isNaN(a) && Number.isNaN(b))) return null;
  if (!isObject(a) || !isObject(b) || Array.isArray(a) !== Array.isArray(b)) return [];
  if (Array.isArray(a)) {
    for (let index = 0; index < Math.max(a.length, b.length); index++) {
      const path = pathToDifference(a[index], b[index]);
      if (path) return [...path, index];
    }
    return null;
  }
  for (const key in a) {
    const path = CAPTIONS.has(key) ? null : pathToDifference(a[key], b[key]);
    if (path) return [...path, key];
  }
  for (const key in b) {
    if (!(key in a) && !CAPTIONS.has(key) && b[key] !== undefined) return [key];
  }
  return null;
}

/**
 * @param {unknown} value
 * @param {string} [label]
 */
function describe(value, label) {
  if (value === undefined) return 'nothing';
  const text = label === undefined ? JSON.stringify(value) : `${JSON.stringify(label)} (${value})`;
  const characters = [...text.slice(0, 2 * LONGEST_VALUE)];
  return characters.length > LONGEST_VALUE
    ? `${characters.slice(0, LONGEST_VALUE).join('')}…`
    : text;
}

/**
 * @param {object} before
 * @param {object} after
 * @returns {Difference | null}
 */
export function firstDifference(before, after) {
  const path = pathToDifference(before, after)?.reverse();
  if (!path) return null;
  /** @type {any[]} */
  let values = [before, after];
  /** @type {(string | undefined)[]} */
  let labels = [];
  let sprite = '';
  for (const key of path) {
    const named = key === 'costume' || key === 'sound';
    labels = values.map((value) => (named ? value.label : undefined));
    values = values.map((value) => value[key]);
    const owner = values.map((value) => value?.sprite ?? value?.by).find(Boolean);
    if (typeof owner === 'string') sprite = owner;
  }
  return {
    sprite,
    property: path.join('.'),
    before: describe(values[0], labels[0]),
    after: describe(values[1], labels[1]),
  };
}
