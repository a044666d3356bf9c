import { element } from "../ui/dom.js";

/** Calls `take` with each file that is chosen, even the same one twice. */
export function onChoice(input: HTMLInputElement, take: (file: File) => void): void {
  input.addEventListener("change", () => {
    const file = input.files?.[0];
    input.value = "";
    if (file) take(file);
  });
}

export function download(name: string, content: BlobPart): void {
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Empty where the file cannot be read, as a dropped folder cannot. */
export function startOf(file: File): Promise<string> {
  return file
    .slice(0, 256)
    .text()
    .catch(() => "");
}
