// What bundle.js tells the page. Only the static page has an engine and a courier.
declare const BUILD: {
  exampleName: string;
  engineBytes: number;
  files: Record<"icon" | "example" | "engine" | "courier", string>;
};

/** `FILES` are addresses, relative to the page. */
export const { exampleName: EXAMPLE_NAME, engineBytes: ENGINE_BYTES, files: FILES } = BUILD;
