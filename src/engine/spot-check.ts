/** Analyses a group for a check of single files, without the suites that cannot bear on them. */
import { analyse, type Analysis } from "../analysis/analysis.js";
import { librariesOf } from "../analysis/libraries/foreign-helpers.js";
import { isSkipped, suiteAround, usedIn, type Narrowing } from "../analysis/units/focus.js";
import { linkGroup, type ParsedGroup } from "../analysis/units/index.js";
import {
  declarationOf,
  familyOf,
  lineageOf,
  ownerOf,
  type NamedType,
  type Unit,
} from "../analysis/units/units.js";
import { cached } from "../base/caches.js";
import { compactMap } from "../base/lists.js";
import type { RewriteOptions } from "../base/options.js";
import type { Workspace } from "../base/workspace.js";
import { stateNamesIn } from "../plan/test-order.js";
import type { SwiftSymbol } from "../semantic/symbols.js";
import { findToken, nameOf } from "../syntax/tokens.js";
import type { Token } from "../syntax/tree.js";
import { isGenerated } from "./lint/generated-files.js";

/** From so large a share of a group's files on, it is quicker to work out all of it at once. */
const MOST_CHECKED = 1 / 3;

function isHandedOn({ mentions }: NamedType): boolean {
  return mentions.some(({ from }) => !from.heads);
}

/** Those of the focus whose new form depends on who else uses them. Any other serves both libraries as it is. */
function sharedUnits(analysis: Analysis, { paths }: Narrowing): Unit[] {
  const { index, graph, bound, testingChecks, effects } = analysis;
  const { focus = new Set<Unit>() } = index;
  const used = usedIn(focus, graph);
  const shared = [...focus].filter((unit) => {
    const suite = suiteAround(unit);
    const mayChange = bound.has(unit) || testingChecks.has(unit) || librariesOf(unit.file).length > 0;
    return (
      paths.has(unit.file.source.path) ||
      (mayChange && (used.has(unit) || (!!suite && isHandedOn(suite)))) ||
      (!!suite && (unit.isStatic || !(unit.function ?? unit.variable)))
    );
  });
  // The main actor spreads among the helpers that become async, from callers to callees and back.
  const isAsyncHelper = (unit: Unit): boolean => unit.role === "member" && effects.becomesAsync.has(unit);
  return shared.some(isAsyncHelper)
    ? [...shared, ...[...effects.becomesAsync].filter(isAsyncHelper)]
    : shared;
}

/** The names by which skipped code may come to a shared unit, or to the state that a test of the focus uses. */
class Ties {
  private readonly anywhere = new Set<string>();
  /** By a class, the names that only it, its superclasses and its subclasses can use. */
  private readonly inFamily = new Map<NamedType, Set<string>>();

  constructor(analysis: Analysis, narrowing: Narrowing) {
    const { graph, index, bound } = analysis;
    const reaching = graph.reaching(sharedUnits(analysis, narrowing));
    // No code can use a plain member, such as an `id` or an `init`, without some name that leads to its type.
    const comesWithType = (unit: Unit): boolean => {
      const owner = ownerOf(unit);
      const header = owner?.role === "other" && declarationOf(owner)?.header;
      return !!header && header.head.keyword.text !== "protocol" && reaching.has(header) && !bound.has(unit);
    };
    for (const unit of reaching) {
      if (comesWithType(unit)) continue;
      if (unit.role === "test" || (unit.heads?.type.role === "suite" && !index.focus?.has(unit))) continue;
      const suite = unit.isStatic || unit.heads ? undefined : suiteAround(unit);
      if (suite && !isHandedOn(suite)) cached(this.inFamily, suite, () => new Set()).add(unit.name);
      else if (!unit.isPrivate || unit.file.units.some((one) => isSkipped(one, narrowing)))
        this.anywhere.add(unit.name).add(`@${unit.name}`);
    }
    for (const unit of index.focus ?? [])
      if (unit.role === "test") for (const name of stateNamesIn(unit)) this.anywhere.add(name);
  }

  bind(unit: Unit, suite: NamedType): boolean {
    const near = compactMap([...lineageOf(suite), ...familyOf(suite)], (one) => this.inFamily.get(one));
    const isTie = (token: Token): boolean =>
      this.anywhere.has(nameOf(token)) || near.some((names) => names.has(nameOf(token)));
    return !!findToken(unit.span, isTie);
  }
}

function missingSuites(analysis: Analysis, narrowing: Narrowing): Set<SwiftSymbol> {
  const { graph, index } = analysis;
  const ties = new Ties(analysis, narrowing);
  const missing = new Set<SwiftSymbol>();
  for (const unit of graph.units) {
    const suite = isSkipped(unit, narrowing) ? suiteAround(unit) : undefined;
    if (suite && !missing.has(suite.symbol) && (index.focus?.has(unit) || ties.bind(unit, suite)))
      missing.add(suite.symbol);
  }
  return missing;
}

/** Nothing where the whole group must be worked out. */
export function analyseFor(
  paths: ReadonlySet<string>,
  group: ParsedGroup,
  workspace: Workspace,
  options: RewriteOptions,
): Analysis | undefined {
  const files = group.modules.flatMap((module) => module.files);
  const checked = files.filter(({ source }) => paths.has(source.path));
  // Whether a generated file changes may depend on every test of its target.
  if (checked.length > MOST_CHECKED * files.length || checked.some(({ source }) => isGenerated(source.text)))
    return undefined;
  for (const { model } of group.modules) model.keepEdges();
  for (const narrowing = { paths, suites: new Set<SwiftSymbol>() }; ;) {
    const analysis = analyse(linkGroup(group, narrowing), workspace, options);
    const missing = missingSuites(analysis, narrowing);
    if (missing.size === 0) return analysis;
    for (const suite of missing) narrowing.suites.add(suite);
  }
}
