// Which file Scratch would load under which name. A receipt names files this way, so these rules
// must equal those of client/project/manifest.cc.
import { ProjectError } from "./errors.js";

export const PROJECT_JSON = "project.json";

// Scratch uses an asset's name as a regular expression, so any character can stand for the dot.
function assetName(path: string): string | undefined {
  const match = /^([0-9a-fA-F]{32}).[\u0080-\u{10ffff}]*([0-9a-zA-Z]+)$/su.exec(path);
  return match ? match.slice(1).join(".") : undefined;
}

/** "project.json", or the asset that Scratch would find in this file, at most one folder deep. */
export function lookupName(path: string): string | undefined {
  const inFolder = path.slice(path.indexOf("/") + 1);
  return inFolder === PROJECT_JSON ? PROJECT_JSON : (assetName(inFolder) ?? assetName(path));
}

function isLitter(path: string): boolean {
  return !lookupName(path) && /(^|\/)(\._[^/]*|\.DS_Store|Thumbs\.db|desktop\.ini)$/.test(path);
}

/** Only newer versions of Scratch's zip library drop "." and empty steps from a path. */
function dependsOnZipLibrary(path: string): boolean {
  const steps = path.split("/").filter((step) => step !== "" && step !== ".");
  return lookupName(steps.join("/")) !== lookupName(path);
}

function whyNoProject(paths: string[]): string {
  const holds = (pattern: RegExp) => paths.some((path) => pattern.test(path) && !isLitter(path));
  if (holds(/(^|[/\\])project\.json$/i)) {
    return "Scratch would not find this zip's project.json. Zip it and the files beside it without a folder around them.";
  }
  if (holds(/(^|\/)sprite\.json$/i)) {
    return "This is a single sprite. Add it to a project in Scratch and save that project.";
  }
  if (holds(/\.sb3$/i)) return "This zip has an .sb3 inside it. Unpack it and use that file.";
  return "This zip holds no project.json, so it is not a Scratch project.";
}

/** Covers every file but litter; one that Scratch cannot find keeps its path as its name. */
export function findManifest<File extends { filename: string }>(
  files: File[],
): { json: File; assets: Map<string, File> } {
  const assets = new Map<string, File>();
  for (const file of files) {
    const path = file.filename;
    if (isLitter(path)) continue;
    if (dependsOnZipLibrary(path)) {
      throw new ProjectError(
        `Only some versions of Scratch would find "${path}". Unpack the project and zip it again.`,
      );
    }
    const name = lookupName(path) ?? path;
    const rival = assets.get(name)?.filename;
    if (rival !== undefined) {
      throw new ProjectError(
        `The project holds both "${rival}" and "${path}", so it is unclear which counts. Remove one.`,
      );
    }
    assets.set(name, file);
  }
  const json = assets.get(PROJECT_JSON);
  if (!json) throw new ProjectError(whyNoProject(files.map(({ filename }) => filename)));
  assets.delete(PROJECT_JSON);
  return { json, assets };
}
