/** Every rule, for `--explain` and the rule reference. */
import { BODY_RULES } from "./body-rules.js";
import { imports } from "./files/imports.js";
import { manifests } from "./files/manifests.js";
import { nameClash } from "./files/name-clash.js";
import { nestedType } from "./helpers/nested-type.js";
import { testCaseNamespace } from "./helpers/test-case-namespace.js";
import { twinExtension } from "./helpers/twin-extension.js";
import { twinType } from "./helpers/twin-type.js";
import { twin } from "./helpers/twin.js";
import { IDIOMS } from "./modernize/index.js";
import { QUICK_RULES } from "./quick/index.js";
import type { RuleDescription } from "../src/rule-api/rule.js";
import { SUITE_RULES } from "./suite-rules.js";
import { joinHalves } from "./suites/join/index.js";
import { split } from "./suites/split.js";

export const MIGRATION_RULES: readonly RuleDescription[] = [
  imports,
  nameClash,
  manifests,
  split,
  joinHalves,
  twin,
  twinType,
  twinExtension,
  testCaseNamespace,
  nestedType,
  ...SUITE_RULES,
  ...BODY_RULES,
  ...QUICK_RULES,
];

export const RULES: readonly RuleDescription[] = [...MIGRATION_RULES, ...IDIOMS];
