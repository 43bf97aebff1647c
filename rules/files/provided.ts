/** What a file's imports provide once XCTest, which re-exports Foundation, is gone. */
import { headAt, importedModule, importsIn } from "../../src/syntax/declarations.js";
import { branchCondition, branchesAt, coverEveryCase } from "../../src/syntax/directives.js";
import { words } from "../../src/syntax/tokens.js";
import type { SourceFile, Statement } from "../../src/syntax/tree.js";

/** The commonest names of FoundationEssentials, which a file may import in Foundation's place. */
const ESSENTIALS = words(`
  Calendar CocoaError ComparisonResult ContiguousBytes Data DataProtocol Date DateComponents DateInterval Decimal
  FileManager IndexPath JSONDecoder JSONEncoder Locale LocalizedError POSIXError ProcessInfo PropertyListDecoder
  PropertyListEncoder TimeInterval TimeZone URL URLComponents URLQueryItem UUID`);

/** As in `import struct Foundation.Data`. */
function isScoped({ first }: Statement): boolean {
  return headAt(first).keyword.next.text !== importedModule(first);
}

export function moduleOf({ first }: Statement): string {
  return importedModule(first);
}

/** Whether `one` imports its module wherever that exists: by itself, or with others in each branch of an `#if`. */
function holdsEverywhere(one: Statement, all: readonly Statement[], source: SourceFile): boolean {
  const module = moduleOf(one);
  const branches = branchesAt(source, one.start);
  if (branches.every((branch) => branchCondition(branch) === `canImport(${module})`)) return true;
  const alike = all.filter((other) => moduleOf(other) === module && !isScoped(other));
  return coverEveryCase(alike.flatMap(({ start }) => branchesAt(source, start).slice(-1)));
}

export class Provided {
  /** Those that are imported whole, wherever XCTest was. */
  readonly modules = new Set<string>();
  private readonly names = new Set<string>();

  constructor(source: SourceFile) {
    const all = importsIn(source);
    const isWithXCTest = all.every(
      (one) => moduleOf(one) !== "XCTest" || branchesAt(source, one.start).length > 0,
    );
    for (const one of all.filter((one) => isWithXCTest || holdsEverywhere(one, all, source))) {
      if (!isScoped(one)) this.modules.add(moduleOf(one));
      else if (moduleOf(one) === "Foundation") this.names.add(one.last.text);
    }
  }

  /** Whether a name of Foundation's is there without the whole module. */
  has(name: string): boolean {
    return this.names.has(name) || (this.modules.has("FoundationEssentials") && ESSENTIALS.has(name));
  }
}
