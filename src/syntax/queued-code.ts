/** Code that runs after the code around it, and the names that code changes. It needs only the lexer. */
import { chainStart } from "./calls.js";
import { firstLabelOf } from "./name-uses.js";
import { after, findToken, span, tokensIn, words } from "./tokens.js";
import type { Span, Token } from "./tree.js";

const QUEUES = words("async addOperation schedule perform");
const DELIVERS = words("receive observe observeOn");
const MAIN_SCHEDULERS = words("main asyncInstance");
const CHANGES = words("append insert remove removeAll toggle");
const SENDS = words("send accept");

/** Up to the end of the calls, closures and members that follow this name. */
function restOfChain(name: Token): Span {
  let { next } = name;
  while (next.text === "." || next.previous.text === "." || (next.kind === "open" && !next.startsLine))
    next = after(next);
  return span(name.next, next.previous);
}

/** A publisher of notifications has nothing to send when it is subscribed to. One of a key path has. */
function followsNotifications(name: Token): boolean {
  return !!findToken(
    span(chainStart(name), name),
    (token) =>
      token.text === "publisher" && firstLabelOf(token) === "for" && token.next.next.next.next.text !== "\\",
  );
}

function queues(name: Token): boolean {
  const { text, previous, next } = name;
  if (next.kind !== "open") return false;
  if (text === "Task") return previous.text !== ":" && previous.text !== "->";
  if (QUEUES.has(text)) return previous.text === "." && previous.previous.text === "main";
  return (
    DELIVERS.has(text) &&
    !!findToken(span(next, next.partner), (token) => MAIN_SCHEDULERS.has(token.text)) &&
    !followsNotifications(name)
  );
}

/** As in `Task { … }`, `DispatchQueue.main.async { … }` or `.receive(on: RunLoop.main).sink { … }`. */
export function queuedCodeIn(code: Span): Span[] {
  return tokensIn(code, queues).map(restOfChain);
}

/** The closures that are kept for later, as a weak capture shows. A `sink` may be called at once even so. */
export function handlersIn(code: Span): Span[] {
  const isHandler = ({ text, next, previous }: Token): boolean =>
    text === "{" &&
    next.text === "[" &&
    (next.next.text === "weak" || next.next.text === "unowned") &&
    (previous.text !== "sink" || followsNotifications(previous));
  return tokensIn(code, isHandler).map((open) => span(open, open.partner));
}

/** Whether this name is assigned, changed by a common method, or is what an `assign(to:)` writes. */
export function isWritten({ previous, next, group }: Token): boolean {
  if (next.kind === "operator") return /^[-+*/]?=$/.test(next.text);
  if (next.text !== ".")
    return previous.text !== ":" && group?.next.text === "to" && /assign$/i.test(group.previous.text);
  const label = firstLabelOf(next.next);
  return label !== undefined && (CHANGES.has(next.next.text) || (SENDS.has(next.next.text) && label === "_"));
}
