import { create } from "@bufbuild/protobuf";
import { type Client, createClient, type Transport } from "@connectrpc/connect";

import {
  Checker,
  type CheckRequest,
  CheckRequestSchema,
  type GetCapabilitiesResponse,
} from "../gen/certiblock/v1/checker_pb.js";
import {
  type DifferenceList,
  Optimizer,
  type OptimizeResponse,
} from "../gen/certiblock/v1/optimizer_pb.js";
import type { Program } from "../gen/certiblock/v1/types_pb.js";
import type { Bytes } from "./bytes.js";
import { requireVersion } from "./checker-version.js";
import { type Choices, KINDS, requireChoicesMet } from "./choices.js";
import { type JudgedDifference, judgeDifferences } from "./differences.js";
import { withoutKeyId } from "./envelope.js";
import { VerificationError } from "./errors.js";
import { type CallOptions, rpcOptions } from "./progress.js";
import { createAsset, type Project, type ProjectAsset } from "./project.js";
import {
  type Lens,
  LENSES,
  openReceipt,
  requireChecker,
  requireSubjects,
  type Verdict,
  type VerifyOptions,
  verifyReceipt,
} from "./receipt.js";
import { type Access, connect, requireKeysUnlessLocal } from "./remote.js";

export interface ClientOptions extends Access, VerifyOptions {
  /** The Connect port of `certiblock serve`, or of an optimizer. */
  url: string;
  /** The checker's Connect port, where it is not at `url`. */
  checkerUrl?: string;
  /**
   * The public keys (PEM) whose receipts count. They may be left out only for a checker on this
   * computer or at the page's own origin, which is then asked for its key.
   */
  trustedKeys?: readonly string[];
}

/** Services that have no address. */
export interface Transports extends VerifyOptions {
  checker: Transport;
  optimizer: Transport;
  /** The optimizer's own checker does not sign, so each result goes to `checker`. */
  signsApart: boolean;
  trustedKeys?: readonly string[];
}

export interface OptimizeOptions extends Choices, CallOptions {
  /** "player" unless set. */
  lens?: Lens;
  /** The smallest file. Only Scratch and TurboWarp's player are known to read it. */
  compact?: boolean;
  /** Removes only as much of the author's work as Scratch's limits require. */
  fit?: boolean;
  /**
   * Also compresses pictures without loss. It is slow, the pictures go to the optimizer and the
   * checker, and each gets a new name.
   */
  media?: boolean;
  /** Lists a name in `keep` that matches nothing in `unmatchedKeep`, instead of failing. */
  keepWherePresent?: boolean;
  /** Also list what looked removable and had to stay. */
  reportKept?: boolean;
}

export interface CheckOptions extends CallOptions {
  /** "player" unless set. */
  lens?: Lens;
  /** Allows only this family's edits, and those that tidy up after them. */
  family?: string;
}

export interface Judgement {
  /** In the form that the command stores. */
  receipt: string;
  verdict: Verdict;
}

export interface Comparison extends Judgement {
  /** Those that are not proved come first. Unless the verdict accepts, there is at least one. */
  differences: JudgedDifference[];
  /** How many more there are. */
  omitted: number;
}

type Account = Pick<
  OptimizeResponse,
  "changes" | "kept" | "savings" | "largest" | "before" | "after" | "least" | "unmatchedKeep"
>;

/** The receipt covers `project`. The rest is the optimizer's own account, and is not signed. */
export interface Optimization extends Judgement, Account {
  project: Project;
  /** What `checker.check` takes, to have another checker judge the same result. */
  rewrite: CheckRequest;
}

/** What the services' client and a LocalEngine both do. */
export type Engine = Pick<CertiBlock, "capabilities" | "optimize" | "check" | "diff" | "verify">;

function transportsTo(options: ClientOptions): Transports {
  const { url, checkerUrl = url, trustedKeys, minChecker } = options;
  requireKeysUnlessLocal(checkerUrl, trustedKeys);
  const [checker, optimizer] = [connect(checkerUrl, options), connect(url, options)];
  return { checker, optimizer, signsApart: false, trustedKeys, minChecker };
}

/** The one family that is off unless it is asked for, by `media` or by name. */
const PICTURE_FAMILY = "picture_encoding";
/** An asset that is left out can cost a rewrite, but never soundness. */
const MAX_ATTACHED_BYTES = 64 << 20;

/** Media stay here, but for those in `attach`. */
function toProgram(project: Project, attach: readonly string[] = []) {
  const attached = new Set(attach);
  let room = MAX_ATTACHED_BYTES;
  for (const { name, bytes } of project.assets) {
    if (bytes.length > room) attached.delete(name);
    if (attached.has(name)) room -= bytes.length;
  }
  return {
    projectJson: project.json,
    assets: project.assets.map(({ name, bytes, sha256 }) => ({
      name,
      size: BigInt(bytes.length),
      sha256,
      content: attached.has(name) ? bytes : undefined,
    })),
  };
}

/** The input's files that stay, and then the new ones. */
async function assetsOf(program: Program, input: Project): Promise<ProjectAsset[]> {
  const staying = new Set<string>();
  const added: ProjectAsset[] = [];
  for (const { name, content } of program.assets) {
    if (content) added.push(await createAsset(name, new Uint8Array(content)));
    else staying.add(name);
  }
  return [...input.assets.filter(({ name }) => staying.has(name)), ...added];
}

/** A good receipt can still be for more than was asked: the optimizer is not trusted. */
function requireWithin(verdict: Verdict, lens: Lens, only: string[], skip: string[]): void {
  if (!LENSES.slice(0, LENSES.indexOf(lens) + 1).includes(verdict.lens)) {
    throw new VerificationError(`The receipt is for the ${verdict.lens} lens, not ${lens}.`);
  }
  // A kind may stand for any family; requireChoicesMet sees to those.
  const onlyFamilies = only.length > 0 && !only.some((name) => KINDS.includes(name));
  for (const { family } of verdict.steps) {
    if (skip.includes(family) || (onlyFamilies && !only.includes(family))) {
      throw new VerificationError(`The rewrite uses ${family}, which was not asked for.`);
    }
  }
}

/** Calls the services, and believes nothing that a trusted key has not signed. */
export class CertiBlock {
  readonly checker: Client<typeof Checker>;
  readonly optimizer: Client<typeof Optimizer>;
  #keys?: readonly string[];
  readonly #minChecker?: string;
  readonly #signsApart: boolean;

  constructor(options: ClientOptions | Transports) {
    if (options.minChecker !== undefined) requireVersion(options.minChecker);
    const { checker, optimizer, signsApart, trustedKeys, minChecker } =
      "signsApart" in options ? options : transportsTo(options);
    this.checker = createClient(Checker, checker);
    this.optimizer = createClient(Optimizer, optimizer);
    this.#signsApart = signsApart;
    this.#keys = trustedKeys;
    this.#minChecker = minChecker;
  }

  capabilities(signal?: AbortSignal): Promise<GetCapabilitiesResponse> {
    return this.checker.getCapabilities({}, { signal });
  }

  /** Resolves only with a project that a verified receipt accepts. */
  async optimize(input: Project, options: OptimizeOptions = {}): Promise<Optimization> {
    const { lens = "player", only = [], skip = [], keep = [], removeOnly, signal } = options;
    const { reportKept, compact, fit, media, keepWherePresent } = options;
    const request = {
      ...{ lens, only, skip, keep, reportKept, compact, fit, media, keepWherePresent },
      removeOnly: removeOnly && {
        items: removeOnly.map(({ kind, target, id }) => ({ kind, target, id })),
      },
    };
    const call = (program: ReturnType<typeof toProgram>) =>
      this.optimizer.optimize({ program, ...request }, rpcOptions("optimizing", options));
    let sent = toProgram(input);
    let response = await call(sent);
    if (response.wantedAssets.length > 0) {
      sent = toProgram(input, response.wantedAssets);
      response = await call(sent);
    }
    const { program: rewritten, certificate } = response;
    const rewrite = create(CheckRequestSchema, { before: sent, after: rewritten, certificate });
    if (this.#signsApart) {
      response.check = await this.checker.check(rewrite, rpcOptions("signing", options));
    }

    const { program, check, changes, kept, savings, largest } = response;
    const { before, after, least, unmatchedKeep } = response;
    if (!after && (fit || media || removeOnly || keep.length > 0)) {
      throw new VerificationError(
        "The optimizer is too old to fit a project, keep single things or compress pictures.",
      );
    }
    if (!program || !check) throw new VerificationError("The answer has no project or no receipt.");
    const project = { json: program.projectJson as Bytes, assets: await assetsOf(program, input) };
    const verdict = await this.verify(check.receipt, input, project, signal);
    const pictures = media || only.includes(PICTURE_FAMILY);
    requireWithin(
      verdict,
      lens,
      pictures && only.length > 0 ? [...only, PICTURE_FAMILY] : only,
      pictures ? skip : [...skip, PICTURE_FAMILY],
    );
    if (verdict.steps.some(({ side }) => side === "after")) {
      throw new VerificationError("The rewrite adds to the project.");
    }
    requireChoicesMet(options, input, project);
    const account = { changes, kept, savings, largest, before, after, least, unmatchedKeep };
    return { project, receipt: withoutKeyId(check.receipt), verdict, rewrite, ...account };
  }

  /** Has any rewrite judged. A rejection is a result, with its reason in `verdict.rejection`. */
  async check(before: Project, after: Project, options: CheckOptions = {}): Promise<Judgement> {
    const { receipt, verdict } = await this.#judge(before, after, options, false);
    // Steps of other families may tidy up after `family`, so only the lens is held against them.
    if (verdict.verdict === "accepted") requireWithin(verdict, options.lens ?? "player", [], []);
    return { receipt, verdict };
  }

  /** `check`, with every difference listed and marked as proved harmless or not. */
  async diff(before: Project, after: Project, options: CheckOptions = {}): Promise<Comparison> {
    const { receipt, verdict, list } = await this.#judge(before, after, options, true);
    if (!list) throw new VerificationError("The optimizer is too old to list differences.");
    // Even a rejection vouches for steps here.
    requireWithin(verdict, options.lens ?? "player", [], []);
    requireChecker(verdict, this.#minChecker);
    const differences = judgeDifferences(list.differences, verdict);
    return { receipt, verdict, differences, omitted: Number(list.omitted) };
  }

  async #judge(
    before: Project,
    after: Project,
    options: CheckOptions,
    listDifferences: boolean,
  ): Promise<Judgement & { list?: DifferenceList }> {
    const { lens = "player", family, signal } = options;
    // A file that both have goes with the first alone.
    const old = new Map(before.assets.map(({ name, sha256 }) => [name, sha256]));
    const fresh = new Set(
      after.assets.filter(({ name, sha256 }) => old.get(name) !== sha256).map(({ name }) => name),
    );
    const programs = (attach: string[]) => ({
      before: toProgram(before, attach),
      after: toProgram(
        after,
        attach.filter((name) => fresh.has(name)),
      ),
    });
    const explain = (attach: string[]) =>
      this.optimizer.explain(
        { ...programs(attach), lens, family, listDifferences },
        rpcOptions("comparing", options),
      );
    let explained = await explain([]);
    // Edits that need a picture can be put in order only once it is there.
    if (explained.wantedAssets.length > 0) explained = await explain(explained.wantedAssets);
    const { certificate, wantedAssets, list } = explained;
    const { receipt } = await this.checker.check(
      { ...programs(wantedAssets), certificate },
      rpcOptions(this.#signsApart ? "signing" : "checking", options),
    );
    const verdict = await openReceipt(receipt, await this.#trustedKeys(signal));
    await requireSubjects(verdict, before, after);
    if (verdict.verdict === "accepted") requireChecker(verdict, this.#minChecker);
    return { receipt: withoutKeyId(receipt), verdict, list };
  }

  /** `verifyReceipt` with this client's trusted keys and `minChecker`. */
  async verify(
    receipt: string,
    before: Project,
    after: Project,
    signal?: AbortSignal,
  ): Promise<Verdict> {
    const keys = await this.#trustedKeys(signal);
    return verifyReceipt(receipt, keys, before, after, { minChecker: this.#minChecker });
  }

  async #trustedKeys(signal?: AbortSignal): Promise<readonly string[]> {
    return (this.#keys ??= [(await this.capabilities(signal)).publicKeyPem]);
  }
}
