// The VM looks ids up in plain objects and writes to what it finds. A project with an id such as
// "__proto__" or "constructor" so leaves properties on objects that every later run shares.

const SHARED = Object.getOwnPropertyNames(Object.prototype).map((name) => Reflect.get({}, name));
const ORIGINAL_KEYS = SHARED.map((object) => new Set(Object.keys(object)));

export function restoreBuiltins() {
  SHARED.forEach((object, index) => {
    for (const key of Object.keys(object)) if (!ORIGINAL_KEYS[index].has(key)) delete object[key];
  });
}
