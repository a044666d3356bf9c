// Programs as trees that print in the form that lean/CertiBlock/Bridge/Terms.lean reads.
// A part of a term is a number, a name, a term or a list of parts.

export const term = (tag, ...parts) => ({tag, parts});

/** The model knows a thing by one number, `key`. A project.json has a name and an id for it. */
export const name = (kind, key) => ({kind, key, name: key, id: key});

export function print(part) {
  if (typeof part === 'number') return String(part);
  if (Array.isArray(part)) return print({tag: '', parts: part});
  if (part.kind) return String(part.key);
  return [`(${part.tag}`, ...part.parts.map(print), ')'].join(' ');
}

/** A copy in which `change` has replaced each name, term and list, from the leaves upwards. */
export function rewrite(part, change) {
  if (typeof part === 'number') return part;
  const inner = (parts) => parts.map((it) => rewrite(it, change));
  if (Array.isArray(part)) return change(inner(part), part);
  return change(part.kind ? part : {...part, parts: inner(part.parts)}, part);
}
