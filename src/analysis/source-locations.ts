/** Which helpers trade `file:` and `line:` for `sourceLocation:`. */
import { sharedFilter } from "../base/caches.js";
import { compactMap } from "../base/lists.js";
import { matchArguments } from "../semantic/arguments.js";
import { callAt, labelled, type Argument, type Call } from "../syntax/calls.js";
import type { Parameter } from "../syntax/declarations.js";
import { expressionAt } from "../syntax/node-lookup.js";
import { dottedName, insideParentheses, soleVariableIn, unlabelledIn } from "../syntax/node-queries.js";
import { contains, isMemberName } from "../syntax/tokens.js";
import type { Span, Statement, Token } from "../syntax/tree.js";
import { hasFixedSignature } from "./effects/effects.js";
import { locationParameters, type LocationParameters } from "./units/locations.js";
import { callOf, type Unit } from "./units/units.js";

/** The arguments through which one call passes a place on. */
export interface LocationArguments {
  readonly file: Argument | undefined;
  readonly line: Argument | undefined;
}

export function xctestLocation(call: Call): LocationArguments {
  return { file: labelled(call, "file"), line: labelled(call, "line") };
}

export function parameterUses(unit: Unit, parameter: Parameter): Token[] {
  return unit.locals?.usesOf(parameter.token) ?? [];
}

/** The locals such as `let file = (file)`, with which older code kept a compiler from warning. */
function copiesOf(unit: Unit, parameter: Parameter): Token[] {
  return compactMap(parameterUses(unit, parameter), ({ statement, start }) => {
    const { name, value, isConstant } = soleVariableIn(statement) ?? {};
    const copied = isConstant && value ? insideParentheses(value) : undefined;
    return copied?.kind === "name" && copied.start === start ? name : undefined;
  });
}

export class SourceLocations {
  /** Those of a reference's targets that get a `sourceLocation`. */
  readonly convertedAmong = sharedFilter((unit: Unit) => this.parametersOf(unit));
  private readonly converted = new Map<Unit, LocationParameters | undefined>();
  private readonly fileKeepers = new Map<Unit, boolean>();

  constructor(private readonly bound: ReadonlySet<Unit>) {}

  /** The parameters that `sourceLocation` replaces, where this function gets one. */
  parametersOf(unit: Unit): LocationParameters | undefined {
    if (!unit.function?.parameters.length) return undefined;
    if (!this.converted.has(unit)) {
      const parameters = this.bound.has(unit) ? locationParameters(unit) : undefined;
      const isTaken =
        unit.locals?.declares("sourceLocation") ||
        unit.references.some(({ token }) => token.text === "sourceLocation" && !isMemberName(token));
      this.converted.set(unit, parameters && !isTaken && !hasFixedSignature(unit) ? parameters : undefined);
    }
    return this.converted.get(unit);
  }

  /** What a call gives for the parameters that `callee` loses. */
  argumentsFor(callee: Unit, call: Call): LocationArguments | undefined {
    const parameters = this.parametersOf(callee);
    const matched = callee.function && parameters && matchArguments(callee.function.parameters, call.args);
    if (!matched) return undefined;
    const given = (parameter: Parameter | undefined): Argument | undefined =>
      call.args.find(
        ({ isTrailing }, index) =>
          !isTrailing && callee.function?.parameters[matched[index] ?? -1] === parameter,
      );
    return { file: given(parameters.file), line: given(parameters.line) };
  }

  /** Whether `value` only hands on one of `unit`'s own location parameters. */
  forwards(value: Span, unit: Unit, which: "file" | "line"): boolean {
    const parameter = this.parametersOf(unit)?.[which];
    const node = insideParentheses(expressionAt(value));
    const isConverted =
      node.kind === "call" && node.args.length === 1 && ["Int", "UInt"].includes(dottedName(node.callee));
    const name = isConverted ? unlabelledIn(node)[0] : node;
    const declared = name?.kind === "name" ? unit.locals?.bindingOf(name.token)?.token : undefined;
    if (!parameter || !declared) return false;
    return declared === parameter.token || (which === "file" && copiesOf(unit, parameter).includes(declared));
  }

  /** The statements that copy `file` only for arguments that go. */
  needlessCopiesIn(unit: Unit): Statement[] {
    const file = this.parametersOf(unit)?.file;
    const isGone = (use: Token): boolean => this.droppedIn(unit).some((argument) => contains(argument, use));
    return compactMap(file ? copiesOf(unit, file) : [], (copy) =>
      unit.locals?.usesOf(copy).every(isGone) ? copy.statement : undefined,
    );
  }

  /** Whether it also needs `file` for something else, such as finding a snapshot. A call must suit its overloads too. */
  keepsFile(unit: Unit): boolean {
    const known = this.fileKeepers.get(unit);
    if (!this.parametersOf(unit)?.file || known !== undefined) return !!known;
    const overloads = new Set([
      unit,
      ...(unit.block?.type.members ?? unit.file.module.globals).get(unit.name),
    ]);
    for (const one of overloads) this.fileKeepers.set(one, false);
    const answer = [...overloads].some((one) => this.usesFile(one));
    for (const one of overloads) this.fileKeepers.set(one, answer);
    return answer;
  }

  private usesFile(unit: Unit): boolean {
    const file = this.parametersOf(unit)?.file;
    if (!file) return false;
    const gone = [...this.droppedIn(unit), ...this.needlessCopiesIn(unit)];
    return parameterUses(unit, file).some((use) => !gone.some((code) => contains(code, use)));
  }

  /** The `file:` arguments that only hand the function's own place on. */
  private droppedIn(unit: Unit): Argument[] {
    const passed = [
      ...unit.symbols.flatMap((token) => callAt(token) ?? []).map(xctestLocation),
      ...unit.references.flatMap((reference) => {
        const [call, callee] = [callOf(reference), reference.targets[0]];
        return call && callee && !this.keepsFile(callee) ? (this.argumentsFor(callee, call) ?? []) : [];
      }),
    ];
    return passed.flatMap(({ file: given, line }) =>
      given && this.forwards(given.value, unit, "file") && (!line || this.forwards(line.value, unit, "line"))
        ? given
        : [],
    );
  }
}
