// Looks things up in a project.json for display. It is a stranger's file, so no shape is assumed.

export type Json = unknown;

/** An object's own member or an array's item; undefined for anything else. */
export function at(value: Json, ...path: (string | number)[]): Json {
  for (const key of path) {
    if (typeof value !== "object" || value === null || !Object.hasOwn(value, key)) return undefined;
    value = (value as Record<string, Json>)[key];
  }
  return value;
}

export function textOf(value: Json): string {
  return ["string", "number", "boolean"].includes(typeof value) ? String(value) : "";
}

export function keysOf(value: Json): string[] {
  return typeof value === "object" && value !== null ? Object.keys(value) : [];
}

export function parseOrNothing(text: string): Json {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** The file of the costume that a sprite wears. */
export function wornCostumeFile(target: Json): string {
  const worn = textOf(at(target, "currentCostume"));
  const costume = at(target, "costumes", worn) ?? at(target, "costumes", 0);
  const name = textOf(at(costume, "md5ext"));
  return name || `${textOf(at(costume, "assetId"))}.${textOf(at(costume, "dataFormat"))}`;
}
