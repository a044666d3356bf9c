import { type Project, readProject } from "../sdk/index.js";
import { element } from "../ui/dom.js";
import { explainError } from "../ui/explain-error.js";
import { text } from "../ui/text.js";
import { FILES } from "./build-facts.js";
import type { Task } from "./task.js";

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

export async function fetchExample(): Promise<Blob> {
  const response = await fetch(FILES.example);
  if (!response.ok) throw new Error(text("shrink.noExample"));
  return response.blob();
}

/** Empty where the file cannot be read, as a dropped folder cannot. */
export function startOf(file: File): Promise<string> {
  return file
    .slice(0, 256)
    .text()
    .catch(() => "");
}

/** Reads one of two versions of a project. An error names the file. */
export async function readVersion(
  file: File,
  repairEncoding: boolean,
  { signal, report }: Task,
): Promise<Project> {
  const onProgress = (read: number, all: number) => report(text("step.reading"), read / all);
  try {
    return await readProject(file, { repairEncoding, onProgress, signal });
  } catch (cause) {
    const problem = explainError(cause);
    throw new Error(text("error.inFile", { file: file.name, problem }), { cause });
  }
}
