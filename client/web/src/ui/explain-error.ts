import { Code, ConnectError } from "@connectrpc/connect";

import { EngineError, OutOfMemoryError } from "../sdk/index.js";
import { text } from "./text.js";
import { sentence } from "./words.js";

/** The page's own thread can run out too. Browsers say so only in words. */
function isOutOfMemory(error: unknown): boolean {
  const words = /allocation|out of memory|invalid (string|typed array) length/i;
  return (
    error instanceof OutOfMemoryError || (error instanceof RangeError && words.test(error.message))
  );
}

/** What went wrong, for someone who has never heard of a status code. */
export function explainError(error: unknown): string {
  if (isOutOfMemory(error)) return text("error.memory");
  if (error instanceof EngineError)
    return text("error.engine", { reason: sentence(error.message) });
  if (!(error instanceof ConnectError)) {
    return sentence(error instanceof Error ? error.message : String(error));
  }
  // fetch() throws a TypeError when there is no connection, or when CORS hides the answer.
  if (error.cause instanceof TypeError) return text("error.noServer");
  switch (error.code) {
    case Code.Unavailable:
      return text("error.noServer");
    case Code.Unauthenticated:
      return text("error.token");
    case Code.DeadlineExceeded:
      return text("error.timeout");
    default:
      return sentence(error.rawMessage);
  }
}
