/** What a router does where two routes meet, beyond the precedence in its `Routing`. */
export interface Conflicts {
  /** Start-up throws for two routes of one method and shape, or for any two that share a request. */
  readonly refused?: "duplicates" | "overlaps";
  /** Overrides `refused` for two routes that are declared alike to the letter. */
  readonly identical?: "refused" | "tolerated";
  /** Which of two routes with the very same path serves, where precedence is by specificity. By default the first. */
  readonly duplicateWinner?: "first" | "last";
  /**
   * When a GET route answers HEAD: `in-turn` like any other route that matches, as a `fallback` where no HEAD route
   * does (the default), `always` or `never`. `exclusive` is a fallback that makes a later HEAD route its duplicate.
   */
  readonly head?: "in-turn" | "fallback" | "exclusive" | "always" | "never";
  /** A route declines a URL that leaves a parameter empty, although the router underneath matches it. */
  readonly declinesEmptyValues?: boolean;
  /** Its path syntax and precedence are a guess, so no path is judged and only exact duplicates count. */
  readonly guessed?: boolean;
}
