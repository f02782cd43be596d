/**
 * Does work whose failure must not stop ESLint: what cannot be worked out is unknown. With `ROUTEWISE_DEBUG` set,
 * as it is in the tests, the failure is thrown.
 */
export function contained<Result>(work: () => Result, fallback: Result): Result {
  try {
    return work();
  } catch (error) {
    if (process.env.ROUTEWISE_DEBUG && !(error instanceof RangeError)) throw error;
    return fallback;
  }
}
