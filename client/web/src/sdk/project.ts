import { type Bytes, sha256, utf8 } from "./bytes.js";

/** A file of the archive other than project.json. */
export interface ProjectAsset {
  readonly name: string;
  readonly bytes: Bytes;
  readonly sha256: string;
}

/** A project.json, in UTF-8, and the files beside it. */
export interface Project {
  readonly json: Bytes;
  readonly assets: readonly ProjectAsset[];
}

export interface ProjectDigests {
  /** SHA-256 of project.json. */
  json: string;
  /** SHA-256 of the listing that covers project.json and every asset. */
  program: string;
}

export async function createAsset(name: string, bytes: Bytes): Promise<ProjectAsset> {
  return { name, bytes, sha256: await sha256(bytes) };
}

// JavaScript orders strings by UTF-16 unit, which is not the checker's byte order.
function compareBytes(a: Bytes, b: Bytes): number {
  const index = a.findIndex((byte, i) => byte !== b[i]);
  return index < 0 ? a.length - b.length : (a[index] ?? 0) - (b[index] ?? -1);
}

/** The digests by which certificates and receipts name a project. */
export async function digestProject(project: Project): Promise<ProjectDigests> {
  const json = await sha256(project.json);
  const lines = project.assets
    .map((asset) => ({ asset, name: utf8(asset.name) }))
    .sort((a, b) => compareBytes(a.name, b.name))
    .map(
      ({ asset, name }) => `${asset.sha256} ${asset.bytes.length} ${name.length} ${asset.name}\n`,
    );
  return { json, program: await sha256(utf8(`${json}\n${lines.join("")}`)) };
}
