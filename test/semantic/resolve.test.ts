import { expect, it } from "vitest";
import { probe } from "./model-of.js";

const HELPER = "extension XCTestCase { func pay() {} }";

function resolved(body: string, declarations = HELPER) {
  const { model, value } = probe(body, declarations);
  const { kind, symbols } = model.resolve(value);
  return [kind, ...symbols.map(({ owner, name }) => (owner ? `${owner.name}.${name}` : name))].join(" ");
}

it.each([
  ["let a = makeCart()\nprobe(a.pay())", "known Cart.pay"],
  ["guard let a = sut else { return }\nprobe(a.pay())", "known Cart.pay"],
  ["for a in allCarts() { probe(a.pay()) }", "known Cart.pay"],
  ["probe(allCarts()[0].pay())", "known Cart.pay"],
  ["probe(pay())", "known XCTestCase.pay"],
  ["probe(unknown().pay())", "unknown XCTestCase.pay Cart.pay"],
  ["probe(unknown().pay(with: 1))", "unknown"],
  ["probe(Item.tea.pay())", "unknown"],
  ["let pay = 1\nprobe(pay)", "local"],
  ["probe(sut.add(unknown()))", "one-of Cart.add Cart.add"],
  ["probe(Member().greet())", "known Member.greet"],
  ["probe(Cart())", "known Cart.init"],
  ["probe(Page(width: 1))", "known Page"],
  ["probe(UIView())", "unknown"],
  ['probe(sut["tea"])', "known Cart.subscript"],
  ["probe(sut.items.append(.tea))", "one-of Array.append RangeReplaceableCollection.append"],
])("resolves %j", (body, answer) => expect(resolved(body)).toBe(answer));

it.each([
  ["func b(total: Int) { probe(total) }", "local"],
  ["func b() { func total() {}\nprobe(total) }", "known total"],
  ["func b() { probe(total(of: 1)) }", "known A.total"],
  ["static func b() { probe(limit) }", "known A.limit"],
  ["func b<Limit>(_: Limit) { probe(Limit) }", "unknown"],
])("is not misled by what a name means in another method: %j", (method, answer) => {
  const { model, value } = probe(
    "",
    `struct Limit {}
    class A {
      var total = 0
      var limit = 0
      static var limit = 1
      func total(of: Int) {}
      func a() { print(total, limit, Limit.self) }
      ${method}
    }`,
  );
  let earlier = value.first;
  while (earlier.text !== "print") earlier = earlier.previous;
  while (earlier.text !== value.first.text) earlier = earlier.next;
  const [before] = model.resolve(earlier).symbols;
  const { kind, symbols } = model.resolve(value);
  expect(
    [kind, ...symbols.map(({ owner, name }) => (owner ? `${owner.name}.${name}` : name))].join(" "),
  ).toBe(answer);
  expect(before).toBeDefined();
  expect(symbols).not.toContain(before);
});

it("takes a name for a member of a superclass whose source is out of reach", () => {
  const global = "func reload() {}\n";
  expect(resolved("", `${global}class A { func a() { probe(reload()) } }`)).toBe("known reload");
  expect(resolved("", `${global}class A: UIView { func a() { probe(reload()) } }`)).toBe("unknown reload");
});
