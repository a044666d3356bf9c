import type { Interceptor, Transport } from "@connectrpc/connect";
import { createConnectTransport } from "@connectrpc/connect-web";

export interface Access {
  token?: string;
  /** Sends the requests, in place of the global one. */
  fetch?: typeof fetch;
}

export function connect(baseUrl: string, { token, fetch }: Access): Transport {
  const authorize: Interceptor = (next) => (request) => {
    if (token) request.header.set("Authorization", `Bearer ${token}`);
    return next(request);
  };
  const interceptors = [authorize];
  return createConnectTransport({ baseUrl, useBinaryFormat: true, interceptors, fetch });
}

/** On this computer, or at the page's own origin. */
export function isLocal(url: string): boolean {
  const page = (globalThis as { location?: Location }).location;
  const { hostname, origin } = new URL(url, page?.href);
  return /^(localhost|127(\.\d+){3}|\[::1\])$/.test(hostname) || origin === page?.origin;
}

/** Only a checker nearby is asked for its own key. */
export function requireKeysUnlessLocal(checkerUrl: string, trustedKeys?: readonly string[]): void {
  if (!trustedKeys && !isLocal(checkerUrl)) {
    throw new TypeError(`Set trustedKeys: the checker at ${checkerUrl} is not on this computer.`);
  }
}
