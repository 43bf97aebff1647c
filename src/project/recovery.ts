/** Selects files, after undoing what an interrupted run left around them. */
import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Finding } from "../outcome.js";
import { JOURNAL_NAME } from "./layout.js";
import { projectFoldersUpFrom } from "./paths.js";
import { select, type Selection, type SelectionOptions } from "./selection.js";

function journalFolders({ startFolders, folders }: Selection): string[] {
  const above = startFolders.flatMap((folder) => [folder, ...projectFoldersUpFrom(folder)]);
  const below = [...folders].filter(([, names]) => names.includes(JOURNAL_NAME)).map(([folder]) => folder);
  return [...new Set([...above, ...below])].filter((folder) => existsSync(join(folder, JOURNAL_NAME)));
}

/** Where files may still be half migrated, or another run is at work, nothing is selected. */
export async function selectAfterRecovery(options: SelectionOptions, mayWrite: boolean): Promise<Selection> {
  const first = await select(options);
  const folders = journalFolders(first);
  if (folders.length === 0) return first;
  const { recover } = await import("./journal.js");
  const recoveries = folders.map((folder) => recover(folder, mayWrite));
  const findings: Finding[] = recoveries.flatMap((recovery) => recovery.findings);
  const isBlocked = recoveries.some((recovery) => recovery.isBlocked);
  const selection = await select(isBlocked ? { ...options, paths: [] } : options);
  return { ...selection, problems: [...findings, ...selection.problems] };
}
