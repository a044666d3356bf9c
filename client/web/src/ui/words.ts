// Numbers and lists in the reader's language, and the engine's phrases as sentences.
import { language, text } from "./text.js";

const fixed = (value: number, digits: number, style?: "percent") =>
  value.toLocaleString(language, {
    style,
    minimumFractionDigits: digits,
    maximumFractionDigits: digits,
  });

export const formatNumber = (value: number): string => fixed(value, 0);

/** Counts in 1,024s, so that Scratch's limit is a round 5 MB. */
export function formatBytes(bytes: number): string {
  if (bytes < 1024) return text("size.bytes", { size: bytes });
  const kilobytes = bytes / 1024;
  if (kilobytes < 1000) {
    return text("size.kilobytes", { size: fixed(kilobytes, kilobytes < 100 ? 1 : 0) });
  }
  return text("size.megabytes", { size: fixed(kilobytes / 1024, kilobytes % 1024 === 0 ? 0 : 2) });
}

/** Never rounds something down to nothing. */
export function formatPercent(part: number, whole: number): string {
  const fraction = part / whole;
  if (fraction > 0 && fraction < 0.001) return text("percent.tiny", { fraction: 0.001 });
  return fixed(fraction, fraction < 0.1 && fraction > 0 ? 1 : 0, "percent");
}

export function formatList(items: readonly string[]): string {
  return new Intl.ListFormat(language, { style: "narrow" }).format(items);
}

export function capitalize(phrase: string): string {
  return phrase.charAt(0).toUpperCase() + phrase.slice(1);
}

export function sentence(phrase: string): string {
  const isEnded = phrase === "" || /\p{Sentence_Terminal}$/u.test(phrase);
  return capitalize(isEnded ? phrase : `${phrase}.`);
}

export function shorten(phrase: string, length: number): string {
  return phrase.length <= length ? phrase : `${phrase.slice(0, length - 1)}…`;
}
