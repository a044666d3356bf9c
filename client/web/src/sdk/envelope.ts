// DSSE envelopes, read in any spelling. wire/envelope.cc has the same rules.
import { base64Decode, base64Encode } from "@bufbuild/protobuf/wire";

import { type Bytes, concat, utf8 } from "./bytes.js";
import { VerificationError } from "./errors.js";

const SIGNATURE_BYTES = 64;

export interface Envelope {
  payloadType: string;
  payload: Bytes;
  /** Only those that could be Ed25519's. A `keyid` is not signed, and may be anything. */
  signatures: { keyid: unknown; sig: Bytes }[];
}

/** Standard or URL-safe, padded or not, in lines or not; but only what an encoder would write. */
function decodeEitherBase64(text: unknown): Bytes | undefined {
  if (typeof text !== "string") return undefined;
  const standard = text.replace(/[\r\n]/g, "").replaceAll("-", "+").replaceAll("_", "/");
  try {
    const bytes = new Uint8Array(base64Decode(standard));
    const spelling = standard.endsWith("=") ? "std" : "std_raw";
    return base64Encode(bytes, spelling) === standard ? bytes : undefined;
  } catch {
    return undefined;
  }
}

/** Takes valid JSON. JSON.parse keeps the last of two equal keys, and other readers the first. */
function repeatsAKey(json: string): boolean {
  const open: Set<string>[] = [];
  let start = 0;
  let end = 0;
  for (let i = 0; i < json.length; i++) {
    if (json[i] === '"') {
      for (start = i++; json[i] !== '"'; i++) if (json[i] === "\\") i++;
      end = i + 1;
    } else if (json[i] === "{") {
      open.push(new Set());
    } else if (json[i] === "}") {
      open.pop();
    } else if (json[i] === ":") {
      const key = JSON.parse(json.slice(start, end)) as string;
      if (open.at(-1)?.has(key)) return true;
      open.at(-1)?.add(key);
    }
  }
  return false;
}

function membersOf(value: unknown): Record<string, unknown> {
  return Object(value) as Record<string, unknown>;
}

function parseOrNull(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    return null;
  }
}

export function parseEnvelope(text: string): Envelope {
  const json = text.replace(/^\uFEFF/, "");
  const { payloadType, payload: encoded, signatures: listed } = membersOf(parseOrNull(json));
  const payload = decodeEitherBase64(encoded);
  if (typeof payloadType !== "string" || !payload || !Array.isArray(listed)) {
    throw new VerificationError("This is not a CertiBlock receipt, or it has been edited.");
  }
  if (repeatsAKey(json)) throw new VerificationError("The receipt has a duplicate JSON key.");
  const signatures = listed.map(membersOf).flatMap(({ keyid, sig: spelled }) => {
    const sig = decodeEitherBase64(spelled);
    return sig?.length === SIGNATURE_BYTES ? [{ keyid, sig }] : [];
  });
  // Each try hashes the whole payload. A usual receipt may have about a thousand signatures.
  if (signatures.length > 1 && signatures.length * (payload.length + 2 ** 16) > 2 ** 26) {
    throw new VerificationError("The receipt has too many signatures.");
  }
  return { payloadType, payload, signatures };
}

/** What a signature is over: DSSE's pre-authentication encoding. */
export function signedBytes({ payloadType, payload }: Envelope): Bytes {
  const header = `DSSEv1 ${utf8(payloadType).length} ${payloadType} ${payload.length} `;
  return concat([utf8(header), payload]);
}

export function encodeEnvelope({ payloadType, payload, signatures: raw }: Envelope): string {
  const signatures = raw.map(({ keyid, sig }) => ({ keyid, sig: base64Encode(sig) }));
  return `${JSON.stringify({ payloadType, payload: base64Encode(payload), signatures })}\n`;
}

/**
 * The form in which to store a receipt: with an empty `keyid`, since other DSSE verifiers skip a
 * signature whose `keyid` is not their own name for the key.
 */
export function withoutKeyId(receipt: string): string {
  const { payloadType, payload, signatures: found } = parseEnvelope(receipt);
  if (found.length !== 1) return receipt;
  const signatures = found.map(({ sig }) => ({ keyid: "", sig }));
  return encodeEnvelope({ payloadType, payload, signatures });
}
