// Has a server judge and sign a result that this device has made.
import { Code, ConnectError } from "@connectrpc/connect";

import { withoutKeyId } from "../../sdk/envelope.js";
import {
  CertiBlock,
  type Judgement,
  type Optimization,
  type Project,
  verifyReceipt,
} from "../../sdk/index.js";
import { isLocal } from "../../sdk/remote.js";
import { text } from "../../ui/text.js";
import { FILES } from "../build-facts.js";
import type { Parcel, Reply } from "./courier-worker.js";

export interface Server {
  address: URL;
  token: string;
}

export interface Signature extends Judgement {
  publicKeyPem: string;
}

/** Takes an address as people type it. */
export function parseAddress(typed: string): URL {
  const trimmed = typed.trim();
  const hasScheme = trimmed.includes("://");
  const whole = hasScheme ? trimmed : `http://${trimmed}`;
  // Chromium would take a host with spaces in it.
  const url = URL.canParse(whole) && !/\s/.test(whole) ? new URL(whole) : undefined;
  if (!url || !/^https?:$/.test(url.protocol) || url.username !== "" || url.password !== "") {
    throw new Error(text("signature.badAddress", { address: trimmed }));
  }
  if (url.protocol === "https:" || isLocal(url.href)) return url;
  if (hasScheme) throw new Error(text("signature.needsHttps"));
  return new URL(`https://${trimmed}`);
}

function fetchByCourier(url: RequestInfo | URL, init?: RequestInit): Promise<Response> {
  const headers = [...new Headers(init?.headers)];
  const parcel: Parcel = { url: String(url), headers, body: init?.body ?? "" };
  const courier = new Worker(FILES.courier);
  return new Promise<Reply>((resolve, reject) => {
    courier.onmessage = ({ data }: MessageEvent<Reply>) => resolve(data);
    courier.onerror = () => reject(new Error(text("signature.outdated")));
    init?.signal?.addEventListener("abort", () => reject(init.signal?.reason));
    courier.postMessage(parcel);
  })
    .then((reply) => {
      if (!reply) throw new Error(text("signature.noAnswer", { origin: location.origin }));
      return new Response(reply.body.byteLength > 0 ? reply.body : null, reply);
    })
    .finally(() => courier.terminate());
}

export async function askForSignature(
  { address, token }: Server,
  input: Project,
  result: Optimization,
  signal: AbortSignal,
): Promise<Signature> {
  const url = address.origin + address.pathname;
  // Whoever typed the address trusts the key that it gives.
  const { checker } = new CertiBlock({ url, token, fetch: fetchByCourier, trustedKeys: [] });
  const notChecker = () => new Error(text("signature.notChecker", { address: url }));

  // This comes first, so that a mistyped address gets nothing of the project.
  const { publicKeyPem } = await checker.getCapabilities({}, { signal }).catch((error: unknown) => {
    throw ConnectError.from(error).code === Code.Unimplemented ? notChecker() : error;
  });
  if (publicKeyPem === "") throw notChecker();
  const { receipt } = await checker.check(result.rewrite, { signal });
  const verdict = await verifyReceipt(receipt, [publicKeyPem], input, result.project);
  return { receipt: withoutKeyId(receipt), verdict, publicKeyPem };
}
