import { expect } from "vitest";
import type { Outcome } from "./start.js";

/** `true` for any, a part of the text, or a pattern. `false` and `""` stand for none. */
type Text = boolean | string | RegExp;

/** What is left out is not compared, except that no hang, reset, crash or start-up error may go unmentioned. */
export interface Expectation {
  status?: number;
  /** Equal to the body, or a pattern for its text. Takes `expect.objectContaining` and the like. */
  body?: unknown;
  headers?: Record<string, unknown>;
  effects?: string[];
  logged?: Text;
  hang?: boolean;
  reset?: boolean;
  crash?: Text;
  startupError?: Text;
}

export function expectOutcome(outcome: Outcome, expected: Expectation, label = "") {
  const context = `${label} ${JSON.stringify(outcome, undefined, 2)}\n`;
  const expectText = (key, wanted: Text = false) => {
    const actual = expect(outcome[key] ?? "", context + key);
    if (!wanted) actual.toBe("");
    else if (wanted === true) actual.not.toBe("");
    else actual.toMatch(wanted);
  };
  expectText("startupError", expected.startupError);
  expectText("crash", expected.crash);
  expect(outcome.hang, `${context}hang`).toBe(expected.hang ?? false);
  expect(outcome.reset, `${context}reset`).toBe(expected.reset ?? false);
  if ("status" in expected) expect(outcome.status, `${context}status`).toBe(expected.status);
  if (expected.body instanceof RegExp) {
    const text = typeof outcome.body === "string" ? outcome.body : JSON.stringify(outcome.body);
    expect(text, `${context}body`).toMatch(expected.body);
  } else if ("body" in expected) expect(outcome.body, `${context}body`).toEqual(expected.body);
  for (const [name, value] of Object.entries(expected.headers ?? {})) {
    expect(outcome.headers?.[name], context + name).toEqual(value);
  }
  if ("effects" in expected) expect(outcome.effects, `${context}effects`).toEqual(expected.effects);
  if ("logged" in expected) expectText("logged", expected.logged);
}
