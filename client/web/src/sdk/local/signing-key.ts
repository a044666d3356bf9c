import { base64Decode, base64Encode } from "@bufbuild/protobuf/wire";

import { sha256, webCrypto } from "../bytes.js";
import { encodeEnvelope, parseEnvelope, signedBytes } from "../envelope.js";
import { EngineError } from "../errors.js";

/** An Ed25519 key that signs a local engine's receipts. */
export class SigningKey {
  private constructor(
    private readonly privateKey: CryptoKey,
    readonly publicKeyPem: string,
    readonly id: string,
    readonly kept: boolean,
  ) {}

  static async of({ privateKey, publicKey }: CryptoKeyPair, kept = true): Promise<SigningKey> {
    const der = new Uint8Array(await webCrypto().exportKey("spki", publicKey));
    const pem = `-----BEGIN PUBLIC KEY-----\n${base64Encode(der)}\n-----END PUBLIC KEY-----\n`;
    return new SigningKey(privateKey, pem, await sha256(der), kept);
  }

  static async fromPem(pem: string): Promise<SigningKey> {
    const body = /-----BEGIN PRIVATE KEY-----([^-]+)-----END PRIVATE KEY-----/.exec(pem)?.[1] ?? "";
    const subtle = webCrypto();
    try {
      const der = new Uint8Array(base64Decode(body));
      const privateKey = await subtle.importKey("pkcs8", der, "Ed25519", true, ["sign"]);
      const { kty, crv, x } = await subtle.exportKey("jwk", privateKey);
      const publicKey = await subtle.importKey("jwk", { kty, crv, x }, "Ed25519", true, ["verify"]);
      return await SigningKey.of({ privateKey, publicKey });
    } catch (cause) {
      const message = "The signing key is not an unencrypted Ed25519 key in PKCS#8 PEM form.";
      throw new EngineError(message, { cause });
    }
  }

  /** Takes an envelope that has no signature yet. */
  async sign(unsigned: string): Promise<string> {
    const envelope = parseEnvelope(unsigned);
    const sig = await webCrypto().sign("Ed25519", this.privateKey, signedBytes(envelope));
    const signatures = [{ keyid: this.id, sig: new Uint8Array(sig) }];
    return encodeEnvelope({ ...envelope, signatures });
  }
}
