/** PromiseKit's `hang`, where its source is out of reach. Where it is not, the footprint finds the run loop that it spins. */
import { callNamedBy } from "../../syntax/node-queries.js";
import { isMemberName, words } from "../../syntax/tokens.js";
import { wordsOf, type Unit } from "../units/units.js";
import { adopt } from "./adopted.js";

const HANG = words("hang");

export function adoptHangs(units: readonly Unit[]): void {
  for (const unit of units) {
    const { symbols } = unit.file.module;
    for (const name of wordsOf(unit, HANG)) {
      const isPromiseKits =
        unit.foreign.includes(name) &&
        !isMemberName(name) &&
        callNamedBy(name)?.args.length === 1 &&
        symbols.modules.some(({ imports }) => imports.has("PromiseKit"));
      if (isPromiseKits) adopt(name, unit, true);
    }
  }
}
