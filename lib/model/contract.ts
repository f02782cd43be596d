/**
 * How a framework treats one function. Each `on…` member says what goes wrong in that case, as a clause for a
 * message ("the request hangs"). It is absent where nothing does, or where that is not known.
 */
export interface Contract {
  /**
   * What becomes of the returned value: it is the `body`, or must be the `response`; it is the `verdict` on the
   * request; it must be what the rest of the chain gives (`downstream`); or it is `ignored`.
   */
  readonly result: "body" | "response" | "verdict" | "downstream" | "ignored";
  /** It ends without answering and without handing on. */
  readonly onSilence?: string;
  /** It returns the response object itself, unsent. */
  readonly onReturnedResponse?: string;
  /** It makes an answer and does not return it. */
  readonly onDroppedAnswer?: string;
  readonly onSecondAnswer?: string;
  /** It answers, and returns a value too. */
  readonly onAnswerAndValue?: string;
  /** It answers from a callback that runs after it has returned. */
  readonly onLateAnswer?: string;
  readonly onSecondNext?: string;
  readonly onUnawaitedNext?: string;
  /** It answers, and then hands on. */
  readonly onNextAfterAnswer?: string;
  /** It gives `next` an error. */
  readonly onNextWithError?: string;
  readonly onReturnedFalse?: string;
  /** It returns an error instead of throwing it. */
  readonly onReturnedError?: string;
  /** It throws, or its promise rejects, and the framework does not catch that. */
  readonly onThrow?: string;
  readonly onRejection?: string;
  /** The status of an answer that sets none. */
  readonly defaultStatus?: number;
  /** How it hands on, as it is written: `next()`. */
  readonly next?: string;
}
