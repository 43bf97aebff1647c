/** One self-contained piece of the support file. A target's file holds only the parts that it uses. */
export interface SupportPart {
  /** Text that is in a support file exactly when it has this part, even after its owner's edits. */
  readonly marker: string;
  readonly code: string;
  readonly requires?: readonly SupportPart[];
  /** It is needed only where this other part is used anyway. */
  readonly onlyWith?: SupportPart;
}
