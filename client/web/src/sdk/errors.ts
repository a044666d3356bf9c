/** A file is not a project that can be read. The message says why, and what to do. */
export class ProjectError extends Error {
  override name = "ProjectError";
}

/** A receipt does not prove what it was asked to. The message says why. */
export class VerificationError extends Error {
  override name = "VerificationError";
}
