/** The declarations that one module can see: its own, and those of the libraries that it imports. */
import type { Call } from "../syntax/calls.js";
import { cached } from "./caches.js";
import type { Digest, FunctionFact, PropertyFact, TypeFact } from "./digest.js";
import { labelKey, matchArguments } from "./signatures.js";

/** Facts that say the same are kept once, so that a name which every file declares stays cheap to ask about. */
function distinct<Fact extends { owner: string | undefined }>(facts: Fact[]): Fact[] {
  if (facts.length < 16) return facts;
  return [...new Map(facts.map((fact) => [JSON.stringify({ ...fact, owner: !fact.owner }), fact])).values()];
}

export class Known {
  private readonly typeCache = new Map<string, TypeFact[]>();
  private readonly functionCache = new Map<string, FunctionFact[]>();
  private readonly ownerCache = new Map<string, Set<string | undefined>>();
  private readonly propertyCache = new Map<string, PropertyFact[]>();

  /** The names of the libraries' functions that care which thread calls them. */
  readonly threadBound: ReadonlySet<string>;
  /** The names of the functions that learn their caller's name. */
  readonly seeingCallerName: ReadonlySet<string>;

  constructor(
    readonly own: Digest,
    readonly libraries: readonly Digest[],
  ) {
    this.threadBound = new Set(libraries.flatMap(({ threadBound }) => [...threadBound]));
    this.seeingCallerName = new Set(this.gather(({ seeingCallerName }) => [...seeingCallerName]));
  }

  /** The declarations and extensions of every type with this name. */
  types(name: string): readonly TypeFact[] {
    return cached(this.typeCache, name, () => this.gather((digest) => digest.types.get(name)));
  }

  /** The first declaration, not extension, of a type with this name. */
  type(name: string): TypeFact | undefined {
    return this.types(name).find(({ keyword }) => keyword !== "extension");
  }

  /** A type's initializers go by the type's name. */
  functions(name: string): readonly FunctionFact[] {
    return cached(this.functionCache, name, () =>
      distinct(this.gather((digest) => digest.functions.get(name))),
    );
  }

  /** The functions that this call could be to, by name and labels. */
  callees({ name, args }: Call): readonly FunctionFact[] {
    if (this.functions(name.text).length === 0) return [];
    return cached(this.functionCache, `${name.text}(${labelKey(args)})`, () =>
      this.functions(name.text).filter(({ parameters }) => matchArguments(parameters, args)),
    );
  }

  properties(name: string): readonly PropertyFact[] {
    return cached(this.propertyCache, name, () =>
      distinct(this.gather((digest) => digest.properties.get(name))),
    );
  }

  /** The types and protocols that have a function or property of this name. */
  ownersOf(name: string): ReadonlySet<string | undefined> {
    return cached(this.ownerCache, name, () => {
      const facts = this.gather((digest) => [...digest.functions.get(name), ...digest.properties.get(name)]);
      return new Set(facts.map(({ owner }) => owner));
    });
  }

  declares(name: string): boolean {
    return this.types(name).length + this.functions(name).length + this.properties(name).length > 0;
  }

  /** A type's name with the names of all that it inherits from or conforms to. */
  ancestry(name: string): Set<string> {
    const names = new Set([name]);
    for (const one of names)
      for (const fact of this.types(one).slice(0, 50)) fact.inherits.forEach((parent) => names.add(parent));
    return names;
  }

  private gather<Fact>(from: (digest: Digest) => readonly Fact[]): Fact[] {
    const facts = from(this.own).slice();
    for (const library of this.libraries) for (const fact of from(library)) facts.push(fact);
    return facts;
  }
}
