import { describe, expect, it } from "vitest";
import { letterPattern } from "../../src/syntax/letters.js";

describe("letterPattern", () => {
  const capitalized = letterPattern(({ upper, lower }) => `[${upper}][${lower}]+`, "g");
  const name = letterPattern(({ word }) => `[${word}]+`);

  it.each([
    ["addsTeaToCart", ["Tea", "To", "Cart"]],
    ["addsÉclairToCafé", ["Éclair", "To", "Café"]],
    ["adds𐐀𐐨", ["𐐀𐐨"]],
  ])("knows the capitals of %s", (text, parts) => {
    expect(text.match(capitalized(text))).toEqual(parts);
  });

  it.each([
    ["Shop_2.swift", "Shop_2"],
    ["商店_2.swift", "商店_2"],
  ])("knows the name in %s", (text, expected) => {
    expect(name(text).exec(text)?.[0]).toBe(expected);
  });
});
