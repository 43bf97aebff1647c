/** RxTest's overloads of `XCTAssertEqual`, which compare arrays of events as `==` does, where their source is in reach. */
import type { Unit } from "../units/units.js";
import { adopt } from "./adopted.js";

/** Targets that share a file are one module here, so its name does not tell. */
export function isInRxTest({ file: { module, source } }: Unit): boolean {
  return module.targets.some(({ name, files }) => name === "RxTest" && files.includes(source.path));
}

/** The calls count as XCTest's own, as they do where RxTest is a dependency. So the library stays as it is. */
export function adoptEventComparisons(units: readonly Unit[]): void {
  for (const unit of units) {
    for (const reference of unit.references) {
      const { token, targets, mayBeXCTest } = reference;
      if (!mayBeXCTest || token.text !== "XCTAssertEqual" || !targets.some(isInRxTest) || isInRxTest(unit))
        continue;
      const own = targets.filter((target) => !isInRxTest(target));
      if (own.length === 0) adopt(token, unit, false);
      else
        unit.references = unit.references.map((one) => (one === reference ? { ...one, targets: own } : one));
    }
  }
}
