// The C++ knows only POSIX paths. To it, C:\games is /C:/games and \\host\share is /UNC:/host/share.

/** A path of the host, as the C++ should see it. */
export function fromWindows(path: string): string {
  const slashed = path.replaceAll("\\", "/");
  return slashed.replace(/^\/\//, "/UNC:/").replace(/^(?=[a-z]:)/i, "/");
}

/** The C++ takes C:/games for a relative path, and may put another folder before it. */
export function toWindows(path: string): string {
  const [, root, rest = ""] = /^(?:.*\/)?([a-z]|UNC):(\/.*)?$/i.exec(path) ?? [];
  if (!root) return path;
  return root === "UNC" ? `/${rest}` : `${root}:${rest || "/"}`;
}

/** Only the name after --keep can hold a backslash that parts no folders. */
export function slashedArguments(given: readonly string[]): string[] {
  return given.map((argument, index) =>
    given[index - 1] === "--keep" || argument.startsWith("--keep=")
      ? argument
      : argument.replaceAll("\\", "/"),
  );
}
