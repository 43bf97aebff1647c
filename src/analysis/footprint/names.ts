/** The names that code uses. Each spelling is one object, so that a walk marks it and looks nothing up. */
import { stored } from "../../base/caches.js";

export class Name {
  /** The last walk that mentioned it, and the last that started inside a type of this name. */
  mentioned = 0;
  entered = 0;
  /** For a bare name, the last walk that kept lists for its word, and where those start or end. */
  listed = 0;
  lastLabel = 0;
  firstWaiter = 0;
  lastWaiter = 0;
  /** The same word, wherever it stands. */
  readonly bare: Name;
  /** Where the scope that last looked it up keeps its links. */
  slot = 0;
  private asMember: Name | undefined = undefined;
  private byLabel: Map<string, Name> | undefined = undefined;

  constructor(
    readonly word: string,
    /** It follows a dot, and so stands only for members. */
    readonly isMember = false,
    /** The first label of its call, or `_`, or else empty. It stands only for what takes that. */
    readonly label = "",
    bare?: Name,
  ) {
    this.bare = bare ?? this;
  }

  get member(): Name {
    return (this.asMember ??= new Name(this.word, true, this.label, this.bare));
  }

  calledWith(label: string): Name {
    const names = (this.byLabel ??= new Map<string, Name>());
    return names.get(label) ?? stored(names, label, new Name(this.word, this.isMember, label, this.bare));
  }
}

const names = new Map<string, Name>();

export function nameFor(word: string): Name {
  return names.get(word) ?? stored(names, word, new Name(word));
}
