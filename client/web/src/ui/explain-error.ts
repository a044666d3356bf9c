import { Code, ConnectError } from "@connectrpc/connect";

import { sentence } from "./words.js";

const UNREACHABLE =
  "CertiBlock is not answering. Check that “certiblock serve” is running, then try again.";

/** What went wrong, for someone who has never heard of a status code. */
export function explainError(error: unknown): string {
  if (!(error instanceof ConnectError)) {
    return sentence(error instanceof Error ? error.message : String(error));
  }
  // fetch() throws a TypeError when there is no connection, or when CORS hides the answer.
  if (error.cause instanceof TypeError) return UNREACHABLE;
  switch (error.code) {
    case Code.Unavailable:
      return UNREACHABLE;
    case Code.Unauthenticated:
      return "This CertiBlock server needs a valid token.";
    case Code.DeadlineExceeded:
      return "That took too long, so CertiBlock stopped. Try again in a moment.";
    default:
      return sentence(error.rawMessage);
  }
}
