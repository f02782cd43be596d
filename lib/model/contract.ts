/**
 * How a framework treats one function. Each `on…` member says what goes wrong in that case, as a clause for a
 * message ("the request hangs"). It is absent where nothing does, or where that is not known.
 */
export interface Contract extends Answering, HandingOn, Refusing {
  /**
   * What becomes of the returned value: it is the `body`, or must be the `response`; it is the `verdict` on the
   * request; it must be what the rest of the chain gives (`downstream`); or it is `ignored`.
   */
  readonly result: "body" | "response" | "verdict" | "downstream" | "ignored";
  /** It ends without answering and without handing on. Returning a value answers, unless the result is ignored. */
  readonly onSilence?: string;
  /** Silence gives an answer that may be meant, such as 404. It is a fault only if every way is silent. */
  readonly silenceMayBeMeant?: boolean;
  /** It returns an error instead of throwing it. */
  readonly onReturnedError?: string;
  /** It throws, or its promise rejects, and the framework does not catch that. */
  readonly onThrow?: string;
  readonly onRejection?: string;
  /** `onRejection` needs a `throw` in sight. Without this, any promise that it awaits is taken to be able to reject. */
  readonly needsVisibleThrow?: boolean;
  /** An error status that it has set stays when it then throws. */
  readonly keepsStatusOnError?: boolean;
}

interface Answering {
  /** Setting a status is answer enough. */
  readonly statusSuffices?: boolean;
  /** It returns data, which the framework does not send, and answers in no other way. */
  readonly onReturnedValue?: string;
  /** It returns the response object itself, unsent. */
  readonly onReturnedResponse?: string;
  /** It awaits the response object, unsent. */
  readonly onAwaitedResponse?: string;
  /** It makes an answer by a call, and returns nothing. */
  readonly onDroppedAnswer?: string;
  /** It answers from a callback that runs after it has returned, and does not return the response object. */
  readonly onLateAnswer?: string;
  /** It sends or pipes a stream, and neither waits for that nor returns the response object. */
  readonly onUnawaitedStream?: string;
  /** It answers twice. Absent where an answer may be replaced. */
  readonly onSecondAnswer?: string;
  /** It answers, and returns a value too. */
  readonly onAnswerAndValue?: string;
  /** It answers, and returns the response object. */
  readonly onReturnedAnswer?: string;
  /** It hands on, and then answers too, which makes an error. */
  readonly onAnswerAfterNext?: string;
  /** It waits for the rest of the chain, and then returns an answer, which is ignored. */
  readonly onReturnAfterNext?: string;
  /** It sets a status once it has answered. Absent where that still counts. */
  readonly onLateStatus?: string;
  /** It returns an error status, or a body with one as `statusCode`, and sets none. */
  readonly onReturnedStatus?: string;
  /** An error that it sends or returns as the body gives the response its own status. */
  readonly readsSentErrors?: boolean;
  /** It redirects without a status. */
  readonly onPlainRedirect?: string;
  /** Methods that its response object lacks, though the dialect has them. */
  readonly missingMethods?: readonly string[];
  /**
   * The status of an answer that sets none. An exception filter has it only where that is a success, and another
   * filter only where its `catch` around `next` takes the errors of the rest of the chain.
   */
  readonly defaultStatus?: number;
  /** A sentence that says how to answer: "Assign it to `ctx.body`." */
  readonly answerAdvice?: string;
  /** The same for an answer that comes too late, where that differs. */
  readonly lateAnswerAdvice?: string;
  /** A sentence that says how to set a status: "Give the decorator a `statusCode`." */
  readonly statusAdvice?: string;
}

interface HandingOn {
  /** How it hands on, as it is written: `next()`. Absent if the framework goes on by itself. */
  readonly next?: string;
  /** Returning a promise hands on too, when that settles. */
  readonly handsOnByPromise?: boolean;
  readonly onSecondNext?: string;
  /** It neither awaits nor returns the result of `next`. */
  readonly onUnawaitedNext?: string;
  /** It maps what the rest of the chain gives to nothing. */
  readonly onDiscardedResult?: string;
  /** It is async and takes `next` as its last parameter, which is a fault whether it calls that or not. */
  readonly onTakingNext?: string;
  /** It calls `next`, and is async or returns a promise too. */
  readonly onNextAndPromise?: string;
}

/** Ways of refusing a request that let it through. */
interface Refusing {
  /** It answers, and then hands on. */
  readonly onNextAfterAnswer?: string;
  /** It sets a refusing status without answering, and then hands on. `onNextAfterAnswer` by default. */
  readonly onNextAfterStatus?: string;
  /** It answers with a refusal and does not return the response object, and the framework goes on by itself. */
  readonly onUnreturnedRefusal?: string;
  /** It gives `next` an error, which is ignored. */
  readonly onNextWithError?: string;
  /** It returns `false`, or a body that tells of an error, and the framework goes on by itself. */
  readonly onReturnedFalse?: string;
  /** Its verdict is a promise of an observable, which is not subscribed to. */
  readonly onPromisedObservable?: string;
  /** A sentence that says how to refuse: "Throw, or call `this.head(403)`." */
  readonly refusalAdvice?: string;
}
