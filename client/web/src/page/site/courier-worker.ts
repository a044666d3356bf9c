// Makes one request. A worker with an address of its own is not bound by the page's policy, so this
// is the page's only way out, and only the form that asks for a server's signature starts it.

export interface Parcel {
  url: string;
  headers: [string, string][];
  body: BodyInit;
}

/** Null where the server was not reached, or does not let this page read its answer. */
export type Reply = { status: number; headers: [string, string][]; body: ArrayBuffer } | null;

async function deliver({ url, headers, body }: Parcel): Promise<Reply> {
  const response = await fetch(url, {
    method: "POST",
    headers,
    body,
    // The project goes to the address that was typed, and to no other.
    redirect: "error",
    credentials: "omit",
  });
  const { status } = response;
  return { status, headers: [...response.headers], body: await response.arrayBuffer() };
}

onmessage = async ({ data }: MessageEvent<Parcel>) =>
  postMessage(await deliver(data).catch(() => null));
