// Reads and writes .sb3 files. zip.js only writes them; this build of it needs no worker and no
// WebAssembly, so it runs under a strict content security policy.
import * as zip from "@zip.js/zip.js/lib/zip-core-custom.js";

import { type Bytes, equalBytes } from "./bytes.js";
import { jsonAsUtf8 } from "./encoding.js";
import { ProjectError } from "./errors.js";
import { findManifest, PROJECT_JSON } from "./manifest.js";
import { createAsset, type Project, type ProjectAsset } from "./project.js";
import { damagedZip, DEFLATE, readZipHeaders, type ZipHeader } from "./zip-headers.js";

const MIB = 1 << 20;
const MAX_FILE_BYTES = 128 * MIB;
const MAX_TOTAL_BYTES = 1024 * MIB;
const MAX_FILES = 50_000;
const PIECE_BYTES = 1 << 16;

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
const origins = new WeakMap<ProjectAsset, ZipHeader>();

const latin1 = (bytes: Uint8Array) => new TextDecoder("latin1").decode(bytes);

function refuseOver(what: string, size: number, limit: number): void {
  if (size > limit)
    throw new ProjectError(`${what} takes more than the limit of ${limit / MIB} MiB.`);
}

function listFiles(bytes: Bytes): ZipHeader[] {
  const files = readZipHeaders(bytes, MAX_FILES).filter(({ folder }) => !folder);
  let total = 0;
  // By the stated sizes, so that a zip bomb is refused before any of it is unpacked.
  for (const { path, size } of files) {
    refuseOver(`"${path}"`, size, MAX_FILE_BYTES);
    refuseOver("Unpacked, the project", (total += size), MAX_TOTAL_BYTES);
  }
  return files;
}

/** Scratch never looks at checksums, and there are projects that load with a wrong one. */
async function unpack(file: ZipHeader, signal?: AbortSignal): Promise<Bytes> {
  signal?.throwIfAborted();
  // JSZip does not look at the data of a file that is said to be empty.
  if (file.size === 0) return new Uint8Array();
  const wrongSize = () => damagedZip(`"${file.path}": its size is not as stated`);
  if (!file.deflated) {
    if (file.data.length !== file.size) throw wrongSize();
    return file.data.slice();
  }
  const bytes = new Uint8Array(file.size);
  let filled = 0;
  const sink = new WritableStream<Uint8Array>({
    write(chunk) {
      if (filled + chunk.length > bytes.length) throw wrongSize();
      bytes.set(chunk, filled);
      filled += chunk.length;
    },
  });
  const inflated = inPieces(file.data).pipeThrough(new DecompressionStream("deflate-raw"));
  await inflated.pipeTo(sink, { signal }).catch((cause: unknown) => {
    if (cause instanceof ProjectError || signal?.aborted) throw cause;
    throw damagedZip(`"${file.path}": its compressed data is broken or unfinished`, cause);
  });
  if (filled < bytes.length) throw wrongSize();
  return bytes;
}

/** A browser inflates all of a piece at once, and it may grow a thousandfold. */
function inPieces(bytes: Bytes): ReadableStream<BufferSource> {
  let offset = 0;
  return new ReadableStream({
    pull(stream) {
      if (offset >= bytes.length) stream.close();
      else stream.enqueue(bytes.subarray(offset, (offset += PIECE_BYTES)));
    },
  });
}

async function readArchive(bytes: Bytes, { onProgress, signal }: ReadOptions): Promise<Project> {
  const manifest = await findManifest(
    listFiles(bytes),
    async (a, b) =>
      a.size === b.size && equalBytes(await unpack(a, signal), await unpack(b, signal)),
  );
  const assets: ProjectAsset[] = [];
  for (const [name, file] of manifest.assets) {
    const asset = await createAsset(name, await unpack(file, signal));
    origins.set(asset, file);
    assets.push(asset);
    onProgress?.(assets.length, manifest.assets.size);
  }
  return { json: await unpack(manifest.json, signal), assets };
}

/** Reads an .sb3 or a bare project.json, told apart by content. Throws a ProjectError. */
export async function readProject(
  file: Blob | Uint8Array,
  options: ReadOptions = {},
): Promise<Project> {
  refuseOver("The file", "size" in file ? file.size : file.length, MAX_TOTAL_BYTES);
  const bytes = "size" in file ? new Uint8Array(await file.arrayBuffer()) : new Uint8Array(file);
  if (bytes.length === 0) throw new ProjectError("This file is empty.");
  if (!bytes.some(Boolean)) {
    throw new ProjectError(
      "This file holds only zeros, as a failed save or copy leaves. Look for a backup.",
    );
  }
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

/** Whether deflating makes the bytes fewer. */
async function deflates(bytes: Bytes): Promise<boolean> {
  const packed = inPieces(bytes).pipeThrough(new CompressionStream("deflate-raw"));
  return (await new Response(packed).arrayBuffer()).byteLength < bytes.length;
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
    if (origin?.deflated && origin.size > 0) {
      await writer.add(asset.name, new zip.Uint8ArrayReader(origin.data), {
        passThrough: true,
        compressionMethod: DEFLATE,
        uncompressedSize: origin.size,
        crc32: origin.crc32,
      });
    } else {
      const options = (await deflates(asset.bytes)) ? {} : { level: 0 };
      await writer.add(asset.name, new zip.Uint8ArrayReader(asset.bytes), options);
    }
  }
  const bytes = await writer.close();
  // A caller's own asset may have a name that Scratch takes for another file's, or for a folder's.
  const written = readZipHeaders(bytes, MAX_FILES).filter(({ folder }) => !folder);
  if (written.length <= project.assets.length) {
    throw new ProjectError("An asset's name cannot end in a slash.");
  }
  await findManifest(written, async (a, b) => equalBytes(a.data, b.data));
  return bytes;
}
