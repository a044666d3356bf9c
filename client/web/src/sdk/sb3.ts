// Reads and writes .sb3 files. This build of zip.js needs no worker and no WebAssembly, so it runs
// under a strict content security policy.
import * as zip from "@zip.js/zip.js/lib/zip-core-custom.js";

import type { Bytes } from "./bytes.js";
import { jsonAsUtf8 } from "./encoding.js";
import { ProjectError } from "./errors.js";
import { findManifest, lookupName, PROJECT_JSON } from "./manifest.js";
import { createAsset, type Project, type ProjectAsset } from "./project.js";

const MIB = 1 << 20;
const MAX_FILE_BYTES = 128 * MIB;
const MAX_TOTAL_BYTES = 1024 * MIB;
const MAX_FILES = 50_000;
const END_RECORD = "PK\x05\x06";

export interface ReadOptions {
  /**
   * Turns a byte-order mark or UTF-16 into plain UTF-8. Scratch refuses both, so leave this off for
   * a project that is claimed to be the result of a rewrite.
   */
  repairEncoding?: boolean;
  onProgress?: (filesRead: number, files: number) => void;
  signal?: AbortSignal;
}

/** Where each asset was read from, so that it can be copied without being compressed again. */
const origins = new WeakMap<ProjectAsset, zip.FileEntry>();

const latin1 = (bytes: Uint8Array) => new TextDecoder("latin1").decode(bytes);

function refuseOver(what: string, size: number, limit: number): void {
  if (size > limit)
    throw new ProjectError(`${what} takes more than the limit of ${limit / MIB} MiB.`);
}

async function listFiles(bytes: Bytes): Promise<zip.FileEntry[]> {
  // "strict" refuses archives in which Scratch's zip library might see other files.
  const reader = new zip.ZipReader(new zip.Uint8ArrayReader(bytes), {
    strictness: "strict",
    filenameValidation: "balanced",
    // Scratch ignores checksums, and real projects have wrong ones.
    checkCrc32: false,
    useWebWorkers: false,
  });
  const files: zip.FileEntry[] = [];
  let entries = 0;
  let total = 0;
  for await (const entry of reader.getEntriesGenerator()) {
    if (++entries > MAX_FILES)
      throw new ProjectError(`The project holds more than the limit of ${MAX_FILES} files.`);
    if (entry.encrypted)
      throw new ProjectError("This zip has a password, so Scratch cannot open it.");
    const name = lookupName(entry.filename);
    if (
      name !== lookupName(new TextDecoder().decode(entry.rawFilename)) ||
      (name && entry.directory)
    ) {
      throw new Error(`"${entry.filename}" can be read in two ways`);
    }
    // By the stated sizes, so that a zip bomb is refused before any of it is unpacked.
    refuseOver(`"${entry.filename}"`, entry.uncompressedSize, MAX_FILE_BYTES);
    refuseOver("Unpacked, the project", (total += entry.uncompressedSize), MAX_TOTAL_BYTES);
    if (!entry.directory) files.push(entry);
  }
  if (latin1(reader.comment).includes(END_RECORD)) throw new Error("it has two lists of files");
  return files;
}

async function readArchive(bytes: Bytes, { onProgress, signal }: ReadOptions): Promise<Project> {
  const unpack = async (file: zip.FileEntry) => new Uint8Array(await file.arrayBuffer({ signal }));
  try {
    const manifest = findManifest(await listFiles(bytes));
    const assets: ProjectAsset[] = [];
    for (const [name, file] of manifest.assets) {
      const asset = await createAsset(name, await unpack(file));
      origins.set(asset, file);
      assets.push(asset);
      onProgress?.(assets.length, manifest.assets.size);
    }
    return { json: await unpack(manifest.json), assets };
  } catch (cause) {
    if (cause instanceof ProjectError || signal?.aborted) throw cause;
    const how = cause instanceof Error ? cause.message : String(cause);
    const fault =
      how === zip.ERR_EOCDR_NOT_FOUND ? "cut short: its end is missing" : `damaged (${how})`;
    throw new ProjectError(
      `This file is ${fault}. Download it again, or save it again from Scratch.`,
      { cause },
    );
  }
}

/** Reads an .sb3 or a bare project.json, told apart by content. Throws a ProjectError. */
export async function readProject(
  file: Blob | Uint8Array,
  options: ReadOptions = {},
): Promise<Project> {
  refuseOver("The file", "size" in file ? file.size : file.length, MAX_TOTAL_BYTES);
  const bytes = "size" in file ? new Uint8Array(await file.arrayBuffer()) : new Uint8Array(file);
  if (bytes.length === 0) throw new ProjectError("This file is empty.");
  const start = latin1(bytes.subarray(0, 8));
  if (start === "ScratchV") {
    throw new ProjectError(
      "This is a Scratch 1 project. Open it in Scratch 3 and save it as an .sb3.",
    );
  }
  const { json, assets } = start.startsWith("PK")
    ? await readArchive(bytes, options)
    : { json: bytes, assets: [] };
  refuseOver(PROJECT_JSON, json.length, MAX_FILE_BYTES);
  return { json: options.repairEncoding ? jsonAsUtf8(json) : json, assets };
}

/** The bytes of an .sb3 that holds the project. */
export async function writeProject(project: Project, signal?: AbortSignal): Promise<Bytes> {
  const plain = {
    lastModDate: new Date(1980, 0, 1),
    extendedTimestamp: false,
    dataDescriptor: false,
  };
  const writer = new zip.ZipWriter(new zip.Uint8ArrayWriter(), {
    ...plain,
    zip64: false,
    useWebWorkers: false,
    signal,
  });
  await writer.add(PROJECT_JSON, new zip.Uint8ArrayReader(project.json));
  for (const asset of project.assets) {
    const origin = origins.get(asset);
    if (!origin) {
      await writer.add(asset.name, new zip.Uint8ArrayReader(asset.bytes));
      continue;
    }
    const { compressionMethod, uncompressedSize, crc32 } = origin;
    const packed = new Uint8Array(await origin.arrayBuffer({ passThrough: true }));
    await writer.add(asset.name, new zip.Uint8ArrayReader(packed), {
      passThrough: true,
      compressionMethod,
      uncompressedSize,
      crc32,
    });
  }
  return writer.close();
}
