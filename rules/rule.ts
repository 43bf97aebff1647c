/** What every rule says about itself. `--explain` and the rule reference are made from it. */
export interface RuleDescription {
  readonly id: string;
  readonly summary: string;
  /** Whole files, as the tool reads and writes them. The tests run each one. */
  readonly example: { readonly before: string; readonly after: string };
}
