/** Bounds on the work done for one piece of code. Past one, that piece is unknown. */
export const LIMITS = {
  /** Characters in one file. */
  fileSize: 2_000_000,
  /** Brackets, branches and operators nested in each other in one file. */
  nesting: 1_000,
  /** Calls, and constants defined by other constants, nested in each other. */
  evaluationDepth: 64,
  /** Modules whose top-level code waits on another's. */
  moduleDepth: 100,
  /** Expressions evaluated for one module's top-level code, or for one question. */
  evaluationSteps: 1_000_000,
  /** Turns of one loop. */
  loopTurns: 10_000,
  /** Values that one expression may have. */
  alternatives: 32,
  /** Characters in a computed string, and items in a computed array. */
  valueSize: 100_000,
  /** Keys searched in one `Map` or `Set`, and files in one listing. */
  tableSize: 1_000,
  /** Calls followed down from a handler. */
  callDepth: 32,
  /** Distinct ways through one function. */
  ways: 256,
} as const;

export function pastLimit(limit: keyof typeof LIMITS): string {
  return `it is past the limit ${limit} (${LIMITS[limit]})`;
}
