// The browser's own key. It stays in IndexedDB, and no script can read its private half.
import { webCrypto } from "../bytes.js";
import { EngineError } from "../errors.js";
import { SigningKey } from "./signing-key.js";

const DATABASE = "certiblock";
const STORE = "keys";
const NAME = "signing-key";

function openDatabase(): Promise<IDBDatabase> {
  return new Promise((resolve, reject) => {
    const request = indexedDB.open(DATABASE, 1);
    request.onupgradeneeded = () => request.result.createObjectStore(STORE);
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

/** In one transaction, so that tabs that race end up with the same key. */
async function keptOrNew(fresh: CryptoKeyPair): Promise<CryptoKeyPair> {
  const database = await openDatabase();
  return new Promise<CryptoKeyPair>((resolve, reject) => {
    const transaction = database.transaction(STORE, "readwrite", { durability: "strict" });
    const store = transaction.objectStore(STORE);
    const kept = store.get(NAME) as IDBRequest<CryptoKeyPair | null | undefined>;
    kept.onsuccess = () => kept.result ?? store.put(fresh, NAME);
    transaction.oncomplete = () => resolve(kept.result ?? fresh);
    transaction.onabort = () => reject(transaction.error);
  }).finally(() => database.close());
}

async function loadKey(): Promise<SigningKey> {
  const fresh = await webCrypto()
    .generateKey("Ed25519", false, ["sign", "verify"])
    .catch((cause: unknown) => {
      const message = "This browser cannot make Ed25519 signatures. Update it, or use another.";
      throw new EngineError(message, { cause });
    });
  const kept = await keptOrNew(fresh).catch(() => undefined);
  return SigningKey.of(kept ?? fresh, kept !== undefined);
}

let key: Promise<SigningKey> | undefined;

export function keyOfThisBrowser(): Promise<SigningKey> {
  return (key ??= loadKey());
}
