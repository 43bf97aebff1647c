/** Matches a call's arguments to a function's parameters, by their labels. */
import type { Argument } from "../syntax/calls.js";

export interface ParameterShape {
  readonly label: string | undefined;
  readonly isOptional: boolean;
  readonly isVariadic: boolean;
  readonly mayBeClosure: boolean;
}

type ArgumentShape = Pick<Argument, "label" | "isTrailing">;

/** For each argument the index of its parameter, or nothing where the call does not fit. */
export function matchArguments(
  parameters: readonly ParameterShape[],
  args: readonly ArgumentShape[],
): number[] | undefined {
  const matched: number[] = [];
  let next = 0;
  for (const { label, isTrailing } of args) {
    if (!label && !isTrailing && parameters[next - 1]?.isVariadic) {
      matched.push(next - 1);
      continue;
    }
    // A trailing closure drops its label, and goes to the first parameter that can take it and leave none empty.
    const isOnlyClosure = args.filter((other) => other.isTrailing).length === 1;
    const takesClosure = (parameter: ParameterShape, index: number): boolean =>
      !parameter.isOptional ||
      (parameter.mayBeClosure &&
        (!isOnlyClosure || parameters.slice(index + 1).every(({ isOptional }) => isOptional)));
    const fits = (parameter: ParameterShape, index: number): boolean =>
      isTrailing && !label ? takesClosure(parameter, index) : parameter.label === label;
    for (let parameter; (parameter = parameters[next]) && !fits(parameter, next); next++) {
      if (!parameter.isOptional) return undefined;
    }
    if (next >= parameters.length) return undefined;
    matched.push(next++);
  }
  return parameters.slice(next).every(({ isOptional }) => isOptional) ? matched : undefined;
}

/** Calls with the same key fit the same functions. */
export function labelKey(args: readonly ArgumentShape[]): string {
  return args.map(({ label, isTrailing }) => (isTrailing ? "{" : "") + (label ?? "_")).join(":");
}
