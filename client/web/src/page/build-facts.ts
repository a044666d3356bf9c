// What bundle.js tells the page.
declare const BUILD: { exampleName: string; files: Record<"icon" | "example", string> };

export const EXAMPLE_NAME = BUILD.exampleName;
/** Addresses, relative to the page. */
export const FILES = BUILD.files;
