/** XCTest's set-up and tear-down methods: which there are, and what each really does. */
import type { Graph } from "../../src/analysis/graph/graph.js";
import { cachedPerOwner } from "../../src/base/caches.js";
import { insertAfter, remove, replace, type Edit } from "../../src/edit/edits.js";
import { removeWord } from "../../src/edit/layout.js";
import {
  familyOf,
  isStored,
  lineageOf,
  ownerOf,
  referencesIn,
  rootOf,
  type NamedType,
  type Unit,
} from "../../src/analysis/units/units.js";
import { earlierHalfOf } from "../../src/plan/counterparts.js";
import type { Drafted, SuiteDraft } from "../../src/rule-api/suite-draft.js";
import { testingName } from "../../src/rule-api/vocabulary.js";
import { modifier } from "../../src/syntax/declarations.js";
import { isAwait, isPlainTry, withoutEffects } from "../../src/syntax/expressions.js";
import { bodyOf, statementsIn } from "../../src/syntax/scopes.js";
import { findToken, span, spelling } from "../../src/syntax/tokens.js";
import type { Statement, Token } from "../../src/syntax/tree.js";
import { whereAbsent } from "./conditional-hooks.js";

export interface Variant {
  readonly name: string;
  readonly isAsync: boolean;
  readonly throws: boolean;
}

/** A call that is made after a test. */
export interface Step extends Variant {
  readonly condition?: string;
  /** Only the root of the hierarchy can make it. */
  readonly isPrivate?: boolean;
}

/** Each list is in the order in which XCTest calls them. */
export const SET_UP: readonly Variant[] = [
  { name: "setUp", isAsync: true, throws: true },
  { name: "setUpWithError", isAsync: false, throws: true },
  { name: "setUp", isAsync: false, throws: false },
];
export const TEAR_DOWN: readonly Variant[] = [
  { name: "tearDown", isAsync: false, throws: false },
  { name: "tearDownWithError", isAsync: false, throws: true },
  { name: "tearDown", isAsync: true, throws: true },
];

export function isHook({ role }: Unit): boolean {
  return role === "set-up" || role === "tear-down";
}

export function hooksOf(suite: NamedType, { name, isAsync }: Variant): Unit[] {
  return suite.members
    .get(name)
    .filter((unit) => isHook(unit) && !unit.isStatic && !!unit.function?.async === isAsync);
}

export type ClassHookName = "setUp" | "tearDown";

export function classHooks(types: readonly NamedType[], name: ClassHookName): Unit[] {
  return types.flatMap(({ members }) => members.get(name)).filter((unit) => isHook(unit) && unit.isStatic);
}

/** Whether one of these classes does work in that class-level hook. */
export function hasClassHook(types: readonly NamedType[], name: ClassHookName, context: Drafted): boolean {
  return classHooks(types, name).some((hook) => !isIdle(hook, context));
}

const classHooksUnder = cachedPerOwner((root: NamedType, context: Drafted): ClassHookName[] =>
  (["setUp", "tearDown"] as const).filter((name) => hasClassHook(familyOf(root), name, context)),
);

/** The same for any class of the suite's hierarchy. Each subclass asks, and a base class may have thousands. */
export function hasClassHookAround(suite: NamedType, name: ClassHookName, context: Drafted): boolean {
  return classHooksUnder(rootOf(suite), context).includes(name);
}

/** The method's name, where the statement is a call such as `try super.setUpWithError()`. */
export function superCallIn(statement: Statement): Token | undefined {
  const { first, last } = withoutEffects(statement);
  return first.text === "super" &&
    /^(?:setUp|tearDown)/.test(first.next.next.text) &&
    first.next.next.next.partner === last
    ? first.next.next
    : undefined;
}

function isObserved(unit: Unit): boolean {
  return isStored(unit) && !!findToken(unit.span, ({ text }) => text === "didSet" || text === "willSet");
}

/** `cart = nil` or `cancellables.removeAll()`, which the end of the instance does as well. */
export function clearsProperty(statement: Statement, hook: Unit): boolean {
  const name = statement.first.text === "self" ? statement.first.next.next : statement.first;
  if (
    name.start >= statement.last.start ||
    !["= nil", "= []", "= [:]", ".removeAll()"].includes(spelling(span(name.next, statement.last)))
  )
    return false;
  const targets = referencesIn(hook, name)[0]?.targets ?? [];
  return (
    targets.length > 0 &&
    targets.every((unit) => isStored(unit) && !!unit.block && !unit.isStatic && !isObserved(unit))
  );
}

/** What `init` and `deinit` assign does not call `willSet` or `didSet`. */
export function usesObservedProperty({ references }: Unit): boolean {
  return references.some(({ targets }) =>
    targets.some((unit) => isObserved(unit) && !unit.isStatic && unit.block?.type.role === "suite"),
  );
}

/** The statements that do something once XCTest is gone. */
export function workOf(hook: Unit, context: Drafted): Statement[] {
  const { dropped } = context.draftOf(hook);
  return (
    bodyOf(hook.statement)?.statements.filter(
      (statement) => !superCallIn(statement) && !dropped.includes(statement),
    ) ?? []
  );
}

/** Other than by an override. Each class of a hierarchy asks this of the hooks of all the others. */
const isCalledByName = cachedPerOwner((hook: Unit, graph: Graph): boolean =>
  graph.referencesTo(hook).some(({ token }) => token.previous.previous.text !== "super"),
);

export function isIdle(hook: Unit, context: Drafted): boolean {
  if (hook.role === "tear-down" && context.analysis.footprints.mainDeinitBehind(hook)) return false;
  return (
    !isCalledByName(hook, context.analysis.graph) &&
    workOf(hook, context).every(
      (statement) => hook.role === "tear-down" && !hook.isStatic && clearsProperty(statement, hook),
    )
  );
}

/** What the hooks' statements need, which may be less than XCTest's signature has. */
export function neededEffects(hooks: readonly Unit[], context: Drafted): Pick<Variant, "isAsync" | "throws"> {
  const has = (hook: Unit, test: (token: Token) => boolean): boolean =>
    workOf(hook, context).some((statement) => findToken(statement, test));
  return {
    isAsync: hooks.some(
      (hook) =>
        context.draftOf(hook).addsAsync ||
        (!!hook.function?.async && (has(hook, isAwait) || context.draftOf(hook).unmarked.size > 0)),
    ),
    throws: hooks.some(
      (hook) =>
        context.draftOf(hook).addsThrows ||
        (!!hook.function?.throws && has(hook, (token) => isPlainTry(token) || token.text === "throw")),
    ),
  };
}

const asyncHooksUnder = cachedPerOwner((root: NamedType, { effects }: Drafted["analysis"]): Unit[] =>
  familyOf(root).flatMap(({ implicit }) => implicit.filter((unit) => effects.becomesAsync.has(unit))),
);

/** What a variant has in a hierarchy, where one hook that waits makes all its namesakes async. */
export function effectsUnder(suite: NamedType, variant: Variant, { analysis }: Drafted): Variant {
  const waits = asyncHooksUnder(rootOf(suite), analysis).some(
    (hook) => !!hook.block && hooksOf(hook.block.type, variant).includes(hook),
  );
  return waits ? { ...variant, isAsync: true } : variant;
}

function isLiveUnder(root: NamedType, variant: Variant, context: Drafted): boolean {
  const half = earlierHalfOf(root);
  return (
    (!!half && hasMethodFor(variant, half)) ||
    familyOf(root).some((type) => hooksOf(type, variant).some((hook) => !isIdle(hook, context)))
  );
}

const families = new WeakMap<NamedType, Map<Variant, boolean>>();

/** Whether a half that an earlier run wrote has this hook, under either of its names. */
export function hasMethodFor({ name, isAsync }: Variant, { members }: NamedType): boolean {
  return [...members.get(name), ...members.get(`${name}Async`)].some(
    (unit) => !unit.isStatic && unit.function?.parameters.length === 0 && !!unit.function.async === isAsync,
  );
}

/** The variants that some class of the suite's hierarchy does work in, also one that has moved already. */
export function liveVariants(suite: NamedType, variants: readonly Variant[], context: Drafted): Variant[] {
  const root = rootOf(suite);
  const known = families.get(root) ?? new Map<Variant, boolean>();
  families.set(root, known);
  return variants.filter((variant) => {
    const isLive = known.get(variant) ?? isLiveUnder(root, variant, context);
    known.set(variant, isLive);
    return isLive;
  });
}

/** An async `init` or test could not call the synchronous one of two methods with one name. */
export function methodName(variant: Variant, live: readonly Variant[]): string {
  return variant.isAsync && live.some((other) => other !== variant && other.name === variant.name)
    ? `${variant.name}Async`
    : variant.name;
}

export function effectsText({ isAsync, throws }: Pick<Variant, "isAsync" | "throws">): string {
  return (isAsync ? " async" : "") + (throws ? " throws" : "");
}

export function callText(name: string, { isAsync, throws }: Pick<Variant, "isAsync" | "throws">): string {
  return `${throws ? "try " : ""}${isAsync ? "await " : ""}${name}()`;
}

/** XCTest recorded a hook's error, and went on to the next hook. */
export function recordedCall(
  name: string,
  effects: Pick<Variant, "isAsync" | "throws">,
  { module }: NamedType,
): string {
  return `do { ${callText(name, effects)} } catch { ${testingName(module, "Issue")}.record(error) }`;
}

/** The access level that a new member needs for subclasses in other modules. */
export function accessOf({ declaration }: SuiteDraft, level: "open" | "public"): string {
  return modifier(declaration.view, "open") ? `${level} ` : "";
}

/** Drops each call of a superclass's hook that only XCTest had, and follows the others' new names. */
export function rewriteSuperCalls(hook: Unit, live: readonly Variant[], { context }: SuiteDraft): void {
  const body = bodyOf(hook.statement);
  const draft = context.draftOf(hook);
  const ancestors = lineageOf(ownerOf(hook) as NamedType).slice(1);
  for (const statement of body ? statementsIn(body) : []) {
    const name = superCallIn(statement);
    const variant =
      name && live.find((one) => one.name === name.text && one.isAsync === !!findToken(statement, isAwait));
    if (!name) continue;
    if (!variant || !ancestors.some((type) => hooksOf(type, variant).length > 0)) draft.drop(statement);
    else if (methodName(variant, live) !== name.text) draft.edit(replace(name, methodName(variant, live)));
  }
}

export function removeOverride(hook: Unit): Edit[] {
  const word = modifier(hook.head, "override");
  return word ? [removeWord(word)] : [];
}

/** Drops the `async` and `throws` that a hook had only because XCTest's does. */
export function trimEffects({ function: view }: Unit, needed: Pick<Variant, "isAsync" | "throws">): Edit[] {
  const spare = [needed.isAsync ? undefined : view?.async, needed.throws ? undefined : view?.throws];
  return spare.flatMap((word) => (word ? remove({ start: word.previous.end, end: word.end }) : []));
}

/** Leaves the hooks as overridable methods. The root class declares each one that XCTest did. */
export function keepAsMethods(draft: SuiteDraft, variants: readonly Variant[]): void {
  const { suite, context } = draft;
  const live = liveVariants(suite, variants, context);
  const stubs: string[] = [];
  for (const variant of variants) {
    const hooks = hooksOf(suite, variant);
    if (!live.includes(variant)) {
      hooks.forEach((hook) => draft.removed.push(hook));
      continue;
    }
    const name = methodName(variant, live);
    const effects =
      suite.subclasses.length === 0 && hooks.length > 0
        ? neededEffects(hooks, context)
        : effectsUnder(suite, variant, context);
    if (!suite.superclass)
      stubs.push(...whereAbsent(hooks, `${accessOf(draft, "open")}func ${name}()${effectsText(effects)} {}`));
    for (const hook of hooks) {
      rewriteSuperCalls(hook, live, draft);
      if (name !== hook.name && hook.function) draft.edit(hook, replace(hook.function.name, name));
      if (suite.superclass) continue;
      draft.edit(hook, ...removeOverride(hook));
      if (suite.subclasses.length === 0) {
        draft.edit(hook, ...trimEffects(hook, neededEffects([hook], context)));
        continue;
      }
      // Its callers and overrides are written for XCTest's own signature.
      if (variant.throws && hook.function?.open && !context.draftOf(hook).throws)
        draft.edit(hook, insertAfter(hook.function.async ?? hook.function.open.partner, " throws"));
    }
  }
  draft.newLifecycle.unshift(...stubs);
}
