export * from "../gen/certiblock/v1/checker_pb.js";
export * from "../gen/certiblock/v1/optimizer_pb.js";
export * from "../gen/certiblock/v1/oracle_pb.js";
export * from "../gen/certiblock/v1/types_pb.js";
export type { Bytes } from "./bytes.js";
export type { KnownFault } from "./checker-version.js";
export { type Choices, KINDS } from "./choices.js";
export * from "./client.js";
export type { JudgedDifference } from "./differences.js";
export * from "./errors.js";
export { LocalEngine, type LocalEngineOptions, type Signer } from "./local/engine.js";
export type { CallOptions, Progress } from "./progress.js";
export * from "./project.js";
export {
  type Lens,
  LENSES,
  openReceipt,
  type Verdict,
  type VerifyOptions,
  verifyReceipt,
} from "./receipt.js";
export { readProject, writeProject } from "./sb3.js";
