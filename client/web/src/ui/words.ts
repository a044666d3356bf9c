/** Counts in 1,024s, so that Scratch's limit is a round 5 MB. */
export function formatBytes(bytes: number): string {
  if (bytes < 1024) return count(bytes, "byte");
  if (bytes < 1024 * 1000) return `${(bytes / 1024).toFixed(bytes < 102400 ? 1 : 0)} KB`;
  return `${(bytes / 1024 / 1024).toFixed(2)} MB`;
}

export function count(amount: number, noun: string): string {
  return `${amount.toLocaleString("en")} ${noun}${amount === 1 ? "" : "s"}`;
}

/** Never rounds something down to nothing. */
export function formatPercent(part: number, whole: number): string {
  const percent = (100 * part) / whole;
  if (percent > 0 && percent < 0.1) return "under 0.1%";
  return `${percent.toFixed(percent < 10 && percent > 0 ? 1 : 0)}%`;
}

export function capitalize(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export function sentence(text: string): string {
  return text === "" || /[.!?]$/.test(text) ? capitalize(text) : `${capitalize(text)}.`;
}

export function shorten(text: string, length: number): string {
  return text.length <= length ? text : `${text.slice(0, length - 1)}…`;
}
