import { Code, ConnectError } from "@connectrpc/connect";

import { text } from "./text.js";
import { sentence } from "./words.js";

/** What went wrong, for someone who has never heard of a status code. */
export function explainError(error: unknown): string {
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
