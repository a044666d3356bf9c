// wasm/command/keys.cc is the other side.
import { Buffer } from "node:buffer";
import {
  createPrivateKey,
  createPublicKey,
  generateKeyPairSync,
  type KeyObject,
  sign,
  verify,
} from "node:crypto";

import type { Guest } from "./guest.js";

const KEY_BYTES = 32;

const isEd25519 = (key: KeyObject) => key.asymmetricKeyType === "ed25519";

const rawOf = (publicKey: KeyObject) =>
  publicKey.export({ type: "spki", format: "der" }).subarray(-KEY_BYTES);

function bothHalves(key: KeyObject): Buffer | undefined {
  if (!isEd25519(key)) return undefined;
  const pem = key.export({ type: "pkcs8", format: "pem" });
  return Buffer.concat([rawOf(createPublicKey(key)), Buffer.from(pem)]);
}

function publicKeyIn(pem: string): Buffer | undefined {
  // Node would also take the key out of a certificate.
  const [block] = /-----BEGIN PUBLIC KEY-----[^]*?-----END PUBLIC KEY-----/.exec(pem) ?? [];
  if (!block) return undefined;
  const key = createPublicKey(block);
  return isEd25519(key) ? rawOf(key) : Buffer.of();
}

function unlessRefused<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

export function keyImports(guest: Guest) {
  return {
    publicKeyIn: (at: number, size: number) =>
      guest.offer(unlessRefused(() => publicKeyIn(guest.text(at, size)))),
    privateKeyIn: (at: number, size: number) =>
      guest.offer(unlessRefused(() => bothHalves(createPrivateKey(guest.text(at, size))))),
    newPrivateKey: () => guest.offer(bothHalves(generateKeyPairSync("ed25519").privateKey)),
    sign: (pem: number, at: number, size: number) =>
      guest.offer(sign(null, guest.view(at, size), guest.cString(pem))),
    verifies(raw: number, at: number, size: number, signature: number) {
      const x = Buffer.from(guest.view(raw, KEY_BYTES)).toString("base64url");
      const key = createPublicKey({ format: "jwk", key: { kty: "OKP", crv: "Ed25519", x } });
      return verify(null, guest.view(at, size), key, guest.view(signature, 2 * KEY_BYTES));
    },
  };
}
