// Says who signed a verdict, and what is known against their checker.
import type { Verdict } from "../sdk/index.js";
import { element } from "../ui/dom.js";
import { richText } from "../ui/text.js";

export function signerOf({ keyId, checker }: Verdict): { key: string; version: string } {
  return { key: keyId.slice(0, 16), version: checker.version };
}

export function faultNotice({ checker, knownFaults }: Verdict): HTMLElement | undefined {
  if (knownFaults.length === 0) return undefined;
  return element(
    "div",
    { role: "note" },
    element("p", {}, richText("verify.knownFaults", { version: checker.version })),
    ...knownFaults.map(({ effect }) => element("p", { className: "hint" }, effect)),
  );
}
