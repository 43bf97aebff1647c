/** `--verify`: runs the tests before and after a migration, and keeps only the changes that hold. */
export type { Planner } from "./drafts.js";
export { VERIFY_RULES } from "./notes.js";
export { verifyTable, type Repair, type Rollback, type VerdictCounts, type VerifyReport } from "./report.js";
export { verify, type Verification, type VerifyOptions, type VerifyRequest } from "./verify.js";
