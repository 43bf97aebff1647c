import type { Draft } from "../../src/rewrite/draft.js";
import { isHook, superCallIn } from "./hooks.js";

/** The suite's rules drop or rename these, once it is known which hooks remain. */
export function claimSuperCalls(draft: Draft): void {
  if (!isHook(draft.unit)) return;
  for (const token of draft.symbols)
    if (token.statement && superCallIn(token.statement) === token) draft.claim(token);
}
