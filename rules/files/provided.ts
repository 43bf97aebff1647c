/** What a file's imports provide once XCTest, which re-exports Foundation, is gone. */
import { headAt, importedModule } from "../../src/syntax/declarations.js";
import { branchesAt } from "../../src/syntax/directives.js";
import { words } from "../../src/syntax/tokens.js";
import type { SourceFile, Statement } from "../../src/syntax/tree.js";

/** The commonest names of FoundationEssentials, which a file may import in Foundation's place. */
const ESSENTIALS = words(`
  Calendar CocoaError ComparisonResult ContiguousBytes Data DataProtocol Date DateComponents DateInterval Decimal
  FileManager IndexPath JSONDecoder JSONEncoder Locale LocalizedError POSIXError ProcessInfo PropertyListDecoder
  PropertyListEncoder TimeInterval TimeZone URL URLComponents URLQueryItem UUID`);

export function importsIn({ root }: SourceFile): Statement[] {
  return root.statements.filter(({ kind }) => kind === "import");
}

/** As in `import struct Foundation.Data`. */
function isScoped({ first }: Statement): boolean {
  return headAt(first).keyword.next.text !== importedModule(first);
}

export class Provided {
  /** Those that are imported whole, wherever XCTest was. */
  readonly modules = new Set<string>();
  private readonly names = new Set<string>();
  private hasEssentials = false;

  constructor(source: SourceFile) {
    const all = importsIn(source);
    const isConditional = ({ start }: Statement): boolean => branchesAt(source, start).length > 0;
    const isAllConditional = all
      .filter(({ first }) => importedModule(first) === "XCTest")
      .every(isConditional);
    for (const one of all) {
      const module = importedModule(one.first);
      if (isScoped(one)) this.names.add(one.last.text);
      else if (isAllConditional || !isConditional(one)) this.modules.add(module);
      this.hasEssentials ||= module === "FoundationEssentials";
    }
  }

  /** Whether a name of Foundation's is there without the whole module. */
  has(name: string): boolean {
    return this.names.has(name) || (this.hasEssentials && ESSENTIALS.has(name));
  }
}
