/** A file is not a project that can be read. The message says why, and what to do. */
export class ProjectError extends Error {
  override name = "ProjectError";
}

/** A receipt does not prove what it was asked to. The message says why. */
export class VerificationError extends Error {
  override name = "VerificationError";
}

/** A local engine cannot be loaded, or stopped in the middle of a call. The next starts afresh. */
export class EngineError extends Error {
  override name = "EngineError";
}

/** A project needs more memory than a local engine can get. */
export class OutOfMemoryError extends EngineError {
  override name = "OutOfMemoryError";

  constructor(options?: ErrorOptions) {
    super(
      "This project is too large for the memory that CertiBlock can get here. " +
        "Close other programs and try again, or use the native certiblock command.",
      options,
    );
  }
}
