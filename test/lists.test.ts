import { expect, it } from "vitest";
import { appended, compactMap, NONE } from "../src/lists.js";

it("appends to a list of any length, and never to the shared empty one", () => {
  const numbers = Array.from({ length: 40 }, (_, n) => n);
  expect(numbers.reduce<readonly number[]>(appended, NONE)).toEqual(numbers);
  expect(NONE).toEqual([]);
});

it("leaves out of a compact map only what is undefined", () => {
  expect(compactMap([0, undefined, "", null], (item) => item)).toEqual([0, "", null]);
});
