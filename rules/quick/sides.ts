/** Which examples of a spec stay with Quick. */
import { blocker, type Blocker } from "../../src/analysis/reasons.js";
import { headAt } from "../../src/syntax/declarations.js";
import { nameOf } from "../../src/syntax/tokens.js";
import { hooksAround } from "./order.js";
import {
  examplesUnder,
  groupsDownTo,
  itemsUnder,
  ofKind,
  type Declaration,
  type Example,
  type Spec,
} from "./spec.js";
import { assignedAt, type State } from "./state.js";
import type { Code, Uses } from "./uses.js";

export interface ReadSpec extends Spec {
  readonly uses: Uses;
  readonly state: State;
  /** The members that extensions of its class have, each with whether it is static. */
  readonly extensionMembers: ReadonlyMap<string, boolean>;
}

/** The example, its hooks, and all that they use. */
export function neededBy(example: Example, { uses }: ReadSpec): Set<Code> {
  const run = [example, ...hooksAround(example)];
  return new Set([...run, ...run.flatMap((item) => [...uses.reachedBy(item)])]);
}

/** The causes that the spec itself shows. */
export function causesIn(spec: ReadSpec): Map<Example, Blocker> {
  const { root, state } = spec;
  // What no example uses was still made, and perhaps for its effect.
  for (const one of ofKind(itemsUnder(root), "declaration"))
    if (one.cause && state.usersOf(one).length === 0) one.group.cause ??= one.cause;
  return new Map(
    examplesUnder(root).flatMap((example) => {
      const cause = [...groupsDownTo(example.group), ...neededBy(example, spec)].find(
        (item) => item.cause,
      )?.cause;
      return cause ? [[example, cause] as const] : [];
    }),
  );
}

/** Whether the spec leaves nothing behind, so that its suite can take its name. */
export function movesWhole({ root }: Spec, staying: ReadonlySet<Example>): boolean {
  return staying.size === 0 && !ofKind(itemsUnder(root), "definition").some((one) => one.isNeededElsewhere);
}

/** The examples that must stay because these do, each with the cause. */
export function heldBy(spec: ReadSpec, staying: ReadonlySet<Example>): Map<Example, Blocker> {
  const { root, uses, state, extensionMembers } = spec;
  const held = new Map<Example, Blocker>();
  if (movesWhole(spec, staying)) return held;
  const moving = examplesUnder(root).filter((example) => !staying.has(example));
  const hold = (examples: readonly Example[], reason: string): void => {
    for (const example of examples) held.set(example, blocker("shared-class", reason, example.token));
  };
  for (const example of moving) {
    const member = [...neededBy(example, spec)]
      .flatMap((item) => uses.freeIn(item))
      .find((token) => extensionMembers.has(nameOf(token)));
    if (member) hold([example], `uses ${member.text}, which an extension gives only to the spec that stays`);
    const shared = groupsDownTo(example.group).find(({ isShared }) => isShared);
    if (
      [...staying].some(
        (other) => other.place === example.place || (shared && groupsDownTo(other.group).includes(shared)),
      )
    )
      hold([example], "is made together with an example that stays");
  }
  const left = [...new Set([...staying].flatMap((example) => [...neededBy(example, spec)]))];
  const isUsedIn = (items: Iterable<Code>, declaration: Declaration, isRead: boolean): boolean =>
    [...items].some((item) =>
      uses.in(item).some((use) => use.declaration === declaration && !assignedAt(use) === isRead),
    );
  for (const declaration of ofKind(left, "declaration").filter(({ place }) => place.kind === "variable")) {
    const users = state.usersOf(declaration).filter((example) => !staying.has(example));
    const name = declaration.names[0]?.text;
    if (state.shared.has(declaration)) hold(users, `shares ${name} with an example that stays`);
    // The compiler warns of a local that is never read, and of a `var` that is never changed.
    const isVariable = headAt(declaration.place.first).keyword.text === "var";
    for (const isRead of declaration.isMember ? [] : isVariable ? [true, false] : [true]) {
      if (isUsedIn(left, declaration, isRead)) continue;
      const user = users.find((example) => isUsedIn(neededBy(example, spec), declaration, isRead));
      if (user)
        hold([user], `is needed to ${isRead ? "read" : "assign"} ${name}, which the examples that stay use`);
    }
  }
  return held;
}
