/** Reads `Package.resolved`, in any of its three formats. */
import { readText } from "./decode.js";

interface Pin {
  readonly identity?: unknown;
  readonly repositoryURL?: unknown;
  readonly state?: { readonly version?: unknown } | null;
}

function pinsIn(text: string): readonly (Pin | null)[] {
  try {
    const file = JSON.parse(text.replace(/^\uFEFF/, "")) as { pins?: unknown; object?: { pins?: unknown } };
    const pins = file.pins ?? file.object?.pins;
    return Array.isArray(pins) ? (pins as (Pin | null)[]) : [];
  } catch {
    // Without the file no version is known, which the plan allows for.
    return [];
  }
}

/** The version of each dependency, by its lower-case identity. */
export function resolvedVersions(path: string): Record<string, string> {
  return Object.fromEntries(
    pinsIn(readText(path).text).flatMap((pin) => {
      const source = pin?.identity ?? pin?.repositoryURL;
      const version = pin?.state?.version;
      if (typeof source !== "string" || typeof version !== "string") return [];
      return [
        [
          source
            .replace(/(?:\.git)?\/*$/, "")
            .replace(/^.*[/:]/, "")
            .toLowerCase(),
          version,
        ],
      ];
    }),
  );
}
