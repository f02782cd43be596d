import type { JSONSchema, TSESLint } from "@typescript-eslint/utils";
import type { Rule as EslintRule } from "eslint";
import type { Application, Code, Lapse, Route, SourceText, Span } from "../model/index.js";
import { type Model, modelsIn } from "../model/inputs/index.js";
import { type LintedFile, openLintedFile } from "../project/linted-file.js";
import { SettingError } from "../project/settings.js";

/** Each method is called for what the linted file declares, or has a part in. */
export interface Visitor {
  Application?(application: Application): void;
  Route?(route: Route): void;
  /** A handler, filter or exception filter, with the routes for which it runs. */
  Code?(code: Code, routes: readonly Route[], application: Application): void;
  Lapse?(lapse: Lapse): void;
  /** A class that may describe input. */
  Model?(model: Model): void;
}

/** Puts `text` in place of a span. An empty span inserts it. */
export interface Edit {
  readonly span: Span;
  readonly text: string;
}

export type MessageData = Readonly<Record<string, string | number | undefined>>;

export interface Suggestion<MessageId extends string> {
  readonly messageId: MessageId;
  readonly data?: MessageData;
  readonly edits: readonly Edit[];
}

export interface RuleContext<MessageId extends string, Options> {
  readonly options: Options;
  /** The file that is being linted. */
  readonly file: SourceText;
  /** ESLint's own context, for its type information. */
  readonly eslint: Readonly<TSESLint.RuleContext<MessageId, [Partial<Options>?]>>;
  /**
   * A finding in another file is left for when that file is linted, and one at the same place with the same
   * message id is reported once.
   */
  readonly report: (
    at: Span | { readonly span: Span | undefined } | undefined,
    messageId: MessageId,
    data?: MessageData,
    suggestions?: readonly Suggestion<MessageId>[],
  ) => void;
}

export interface RuleDefinition<MessageId extends string, Options> {
  readonly name: string;
  readonly description: string;
  /** The address of its documentation. */
  readonly url?: string;
  /** `problem` by default. */
  readonly type?: "problem" | "suggestion";
  readonly messages: Readonly<Record<MessageId, string>>;
  readonly hasSuggestions?: boolean;
  /** A JSON Schema for each option, and its default. */
  readonly schema?: Readonly<Record<keyof Options, JSONSchema.JSONSchema4>>;
  readonly defaults?: Options;
  readonly create: (context: RuleContext<NoInfer<MessageId>, Options>) => Visitor;
}

/** It fits the types of both ESLint and typescript-eslint, which differ. */
export type Rule<MessageId extends string = string, Options = object> = TypedRule<MessageId, Options> &
  EslintRule.RuleModule;

type TypedRule<MessageId extends string, Options> = TSESLint.RuleModule<MessageId, [Partial<Options>?]> & {
  readonly name: string;
};

/** Makes an ESLint rule of a visitor over the model. */
export function defineRule<MessageId extends string, Options extends object = Record<never, never>>(
  definition: RuleDefinition<MessageId, Options>,
): Rule<MessageId, Options> {
  const { name, description, url, type = "problem", messages, hasSuggestions, schema, defaults } = definition;
  const rule: TypedRule<MessageId, Options> = {
    name,
    meta: {
      type,
      docs: { description, url },
      messages,
      ...(hasSuggestions && { hasSuggestions }),
      schema: schema ? [{ type: "object", properties: schema, additionalProperties: false }] : [],
      ...(defaults && { defaultOptions: [defaults] }),
    },
    create(eslint) {
      const linted = lintedFileOf(eslint);
      if (!linted) return {};
      return {
        Program(): void {
          const options = { ...defaults, ...eslint.options[0] } as Options;
          visit(
            definition.create({ options, eslint, file: linted.file, report: reporter(eslint, linted.file) }),
            linted,
          );
        },
      };
    },
  };
  return rule as Rule<MessageId, Options>;
}

export type EslintContext = Readonly<TSESLint.RuleContext<string, readonly unknown[]>>;

// All rules share one reading of the file. ESLint finishes with one file before it starts on the next.
let latest: { ast: object; linted?: LintedFile } | undefined;

/** @internal */
export function lintedFileOf(eslint: EslintContext): LintedFile | undefined {
  const { sourceCode, filename, cwd, settings } = eslint;
  if (latest?.ast === sourceCode.ast) return latest.linted;
  latest = { ast: sourceCode.ast };
  try {
    latest.linted = openLintedFile(filename, sourceCode.text, cwd, settings.routewise);
  } catch (error) {
    if (!(error instanceof SettingError)) throw error;
    eslint.report({
      loc: { line: 1, column: 0 },
      message: error.message,
    } as unknown as TSESLint.ReportDescriptor<string>);
  }
  return latest.linted;
}

function visit(visitor: Visitor, { file, applications }: LintedFile): void {
  if (visitor.Model) for (const model of modelsIn(file, applications)) visitor.Model(model);
  for (const application of applications) {
    const view = application.viewOf(file.path);
    if (view ?? application.entry?.file === file) visitor.Application?.(application);
    if (visitor.Route) for (const route of view?.routes ?? []) visitor.Route(route);
    if (visitor.Code) for (const code of view?.code ?? []) visitor.Code(code, application.routesOf(code), application);
    if (visitor.Lapse) for (const lapse of application.lapsesIn(file.path)) visitor.Lapse(lapse);
  }
}

function reporter(eslint: EslintContext, file: SourceText): RuleContext<string, object>["report"] {
  const reported = new Set<string>();
  return (at, messageId, data = {}, suggestions = []) => {
    const span = at && ("file" in at ? at : at.span);
    if (span?.file !== file) return;
    const key = `${span.start} ${span.end} ${messageId}`;
    if (reported.has(key)) return;
    reported.add(key);
    eslint.report({
      loc: { start: eslint.sourceCode.getLocFromIndex(span.start), end: eslint.sourceCode.getLocFromIndex(span.end) },
      messageId,
      data,
      suggest: suggestions
        .filter(({ edits }) => edits.every((edit) => edit.span.file === file))
        .map((suggestion) => ({
          messageId: suggestion.messageId,
          data: suggestion.data ?? data,
          fix: (fixer) =>
            suggestion.edits.map(({ span: { start, end }, text }) => fixer.replaceTextRange([start, end], text)),
        })),
    });
  };
}
