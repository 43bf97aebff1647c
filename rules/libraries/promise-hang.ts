import { isAdopted } from "../../src/analysis/libraries/adopted.js";
import { replace } from "../../src/edit/edits.js";
import { callRule } from "../../src/rule-api/rule.js";
import { useFunction } from "../../src/rule-api/support/naming.js";
import { SETTLED } from "../../src/rule-api/support/promises.js";
import { inTest } from "../example.js";

const EXAMPLE = inTest("try hang(cart.pay())", "try await settled(cart.pay())", {
  before: " throws",
  after: " async throws",
});

export const promiseHang = callRule({
  id: "promise-hang",
  summary: "Turns PromiseKit's hang, which would wait for ever on the main actor, into an await.",
  example: {
    before: `import PromiseKit\n${EXAMPLE.before}`,
    after: `import PromiseKit\n${EXAMPLE.after}`,
  },
  calls: { hang: true },
  unless: ({ name }) => !isAdopted(name),
  rewrite({ name }, _, draft) {
    draft.mark(name, "await");
    draft.edit(replace(name, useFunction(SETTLED, "settled", draft)));
  },
});
