/** Tests that read what an earlier one left behind. A test plan runs Swift Testing's tests in the order of the source. */
import { mutationAt } from "../analysis/effects/mutation.js";
import { cachedPerOwner } from "../base/caches.js";
import type { SymbolTable } from "../semantic/symbol-table.js";
import { concatMap } from "../base/lists.js";
import { groupBy, type Multimap } from "../base/multimap.js";
import { describe, familyOf, isStored, lineageOf, ownerOf, type Unit } from "../analysis/units/units.js";
import { SwiftSymbol } from "../semantic/symbols.js";
import { nodeAt } from "../syntax/node-lookup.js";
import { blocksAround } from "../syntax/scopes.js";
import { isCapitalized, spelling, words } from "../syntax/tokens.js";
import type { Token } from "../syntax/tree.js";
import type { Analysis } from "../analysis/analysis.js";
import { blocker, type Blocker } from "../analysis/reasons.js";

interface Use {
  readonly state: string;
  readonly unit: Unit;
  readonly token: Token;
  /** A reset leaves nothing of the old value. */
  readonly access: "reads" | "changes" | "resets";
}

const RESETS = words("removeAll reset clear");

function accessAt(token: Token, { file }: Unit): Use["access"] {
  const node = nodeAt(token);
  const parent = node?.parent;
  if (parent?.kind === "assignment" && parent.target === node)
    return parent.operator.text === "=" ? "resets" : "changes";
  if (parent?.kind === "member" && RESETS.has(parent.name)) return "resets";
  return mutationAt(token, file.module.model) === "yes" ? "changes" : "reads";
}

/** It spares most names the building of nodes. */
const hasStaticVariable = cachedPerOwner((name: string, symbols: SymbolTable): boolean =>
  concatMap(symbols.modules, ({ byName, extensions }) => [...byName.get(name), ...extensions.get(name)]).some(
    ({ members }) => members.some((one) => one.keyword === "var" && one.isStatic),
  ),
);

/** Its uses of the tests' own static and global variables, and of the libraries' `Type.variable`. */
function usesIn(unit: Unit): Use[] {
  const { symbols } = unit.file.module;
  const isKept = ({ isVariable, signature }: SwiftSymbol): boolean => isVariable && !signature.isComputed;
  const own = unit.references.flatMap(({ token, targets: [target], isLoose }) =>
    target &&
    !isLoose &&
    isStored(target) &&
    target.head.keyword.text === "var" &&
    (target.isStatic || !target.block)
      ? { state: describe(target), token }
      : [],
  );
  const foreign = unit.foreign.flatMap((type) => {
    const member =
      isCapitalized(type.text) && hasStaticVariable(type.text, symbols) ? nodeAt(type)?.parent : undefined;
    if (member?.kind !== "member") return [];
    const isVariable = symbols
      .named(member.name)
      .some((one) => one.owner?.name === type.text && one.isStatic && one.keyword === "var" && isKept(one));
    let last = member;
    while (last.parent?.kind === "member" && symbols.named(last.parent.name).some(isKept)) last = last.parent;
    return isVariable ? { state: spelling(last), token: last.token } : [];
  });
  return [...own, ...foreign]
    .map((use) => ({ ...use, unit, access: accessAt(use.token, unit) }))
    .sort((a, b) => a.token.start - b.token.start);
}

/** The words that spell the state which `unit` uses. */
export function stateNamesIn(unit: Unit): string[] {
  return usesIn(unit).flatMap(({ state }) => state.split("."));
}

function* linkedBy(
  state: string,
  all: Multimap<string, Use>,
  { graph }: Analysis,
): Generator<[Unit, Blocker]> {
  const uses = all.get(state);
  const writes = uses.filter(({ access }) => access !== "reads");
  if (!writes.some(({ unit }) => unit.role === "test")) return;
  // To reset `Store.shared` resets `Store.shared.items` too.
  const wholes = [...all.keys()]
    .filter((other) => state.startsWith(`${other}.`))
    .flatMap((other) => all.get(other));
  const resetting = graph.reaching(
    [...writes, ...wholes.filter(({ access }) => access !== "reads")].map(({ unit }) => unit),
    ({ heads, role }) => !heads && role !== "test",
  );
  const hasResettingHook = (test: Unit): boolean => {
    const owner = ownerOf(test);
    return (
      !!owner &&
      [...lineageOf(owner), ...familyOf(owner)].some(({ implicit }) =>
        implicit.some((hook) => !hook.isStatic && resetting.has(hook)),
      )
    );
  };
  const isPutBack = ({ token, unit }: Use): boolean =>
    blocksAround(token, unit.statement).some(
      ({ owner }) => owner?.kind === "defer" || owner?.first.text === "addTeardownBlock",
    );
  const byTest = [
    ...groupBy(
      uses.filter(({ unit }) => unit.role === "test" && !hasResettingHook(unit)),
      ({ unit }) => unit,
    ).values(),
  ];
  const leavers = byTest.filter((own) => {
    const written = own.filter(({ access }) => access !== "reads");
    // One that sets a value and later sets another most likely puts the old one back.
    return (
      written.length > 0 &&
      !written.some(isPutBack) &&
      !(written.length > 1 && written.at(-1)?.access === "resets")
    );
  });
  const readers = byTest.filter(([first, ...others]) => {
    if (!first || first.access === "resets" || ![first, ...others].some(({ access }) => access === "reads"))
      return false;
    const isSaved = first.token.statement?.kind === "variable" && others.length > 0;
    return (
      !isSaved &&
      !first.unit.references.some(
        ({ token, targets }) =>
          token.start < first.token.start &&
          targets.some((one) => one.role === "member" && resetting.has(one)),
      )
    );
  });
  const linked = new Set([...leavers, ...readers]);
  if (leavers.length === 0 || readers.length === 0 || linked.size < 2) return;
  for (const own of linked) {
    const [{ unit, token }] = own as [Use];
    const reason = readers.includes(own)
      ? `reads what another test leaves in ${state}`
      : `leaves a value in ${state} that another test reads`;
    yield [unit, blocker("test-order", reason, token)];
  }
}

export function* orderBlockers(analysis: Analysis): Generator<[Unit, Blocker]> {
  if (analysis.options.serialized === "never") return;
  for (const { units, targets } of analysis.index.modules) {
    const all = groupBy(concatMap(units, usesIn), (use) => use.state);
    const found = [...all.keys()].flatMap((state) => [...linkedBy(state, all, analysis)]);
    if (found.length > 0 && targets.some((target) => analysis.footprints.ofTarget(target).find("shared")))
      yield* found;
  }
}
