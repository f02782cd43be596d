import type { Application, Lapse } from "../../../model/application.js";
import type { Filter } from "../../../model/filter.js";
import type { Route } from "../../../model/route.js";
import { constructorOf, lineageOf } from "../../../source/evaluate/classes.js";
import { type SourceFile, textOf } from "../../../source/files/source-file.js";
import { parametersOf } from "../../../source/syntax.js";
import type { Instance } from "../../../source/values/value.js";
import { classDecoratorsOf, isOpaque } from "../decorators.js";
import { METHODS } from "../filters/enhancers.js";
import { ineffective } from "./wording.js";

const TEST_FILE = /[.-](?:spec|test)\.[cm]?[jt]sx?$/;

/** What is given to `@UseGuards` or `@UseInterceptors`, and is no such thing. */
export function unusableFilters(routes: readonly Route[], file: SourceFile, major: number | undefined): Lapse[] {
  const seen = new Set<Filter>();
  // A test may bind a stub only to look at the metadata, and never start an application with it.
  const served = TEST_FILE.test(file.path) ? routes.filter(({ application }) => application.entry) : routes;
  return served.flatMap((route) =>
    route.filters.flatMap((filter) => {
      if (seen.has(filter) || filter.span.file !== file || filter.level === "global") return [];
      seen.add(filter);
      const flaw = flawOf(filter, major);
      if (!flaw) return [];
      const [ignored, refused] = [`\`${route.label}\` runs without it`, "the application does not start"];
      const isRefused = flaw.alwaysRefused || (major ?? 0) >= 11;
      const outcome = isRefused ? refused : major === undefined ? `${ignored}, or ${refused}` : ignored;
      const subject = filter.name === "anonymous" ? `This ${filter.kind}` : `\`${filter.name}\``;
      return ineffective(filter.span, subject, `${flaw.cause}, so ${outcome}`, flaw.remedy);
    }),
  );
}

interface Flaw {
  readonly cause: string;
  readonly remedy: string;
  readonly alwaysRefused?: boolean;
}

function flawOf({ kind, value, span }: Filter, major: number | undefined): Flaw | undefined {
  if (kind !== "guard" && kind !== "interceptor") return undefined;
  const method = METHODS[kind];
  if (value.kind === "function") {
    if (value.scope.file.text.includes(`${value.name}.prototype`) || value.properties.has(method)) return undefined;
    const remedy = `Call it if it is a factory, or else write a class with \`${method}\`.`;
    return { cause: "it is a function", remedy, alwaysRefused: value.node.type === "ArrowFunctionExpression" };
  }
  if (value.kind !== "instance") return undefined;
  if (lacks(value, method))
    return { cause: `it has no \`${method}\` method`, remedy: "Add one, or bind it as what it is." };
  const { name, scope } = value.class;
  const isNamedLater = /\bmixin\(|defineProperty/.test(scope.file.text + textOf(span));
  if (name !== undefined || isNamedLater || value.args || major === undefined || major > 10) return undefined;
  return { cause: "Nest 10 skips a class that has no name", remedy: "Name the class, and wrap it in `mixin()`." };
}

function lacks(instance: Instance, method: string): boolean {
  const { classes, foreignBase } = lineageOf(instance.class);
  const mayGetIt = new RegExp(`\\b${method}\\b|Object\\.assign\\(this`);
  return (
    !foreignBase &&
    classes.every(
      (one) =>
        !mayGetIt.test(one.scope.file.textOf(one.node.body)) &&
        !one.scope.file.text.includes(`${one.name}.prototype`) &&
        classDecoratorsOf(one).length >= one.node.decorators.length &&
        classDecoratorsOf(one).every((applied) => !isOpaque(applied) || /^@Injectable\b/.test(textOf(applied.span))),
    )
  );
}

/** Filter classes that ask for dependencies, which TypeScript records only for a class that has a decorator. */
export function uninjectedFilters(application: Application, file: SourceFile): Lapse[] {
  return [...(application.viewOf(file.path)?.code ?? [])].flatMap((code) => {
    const { self } = code.frame;
    const [route] = application.routesOf(code);
    if (code.role !== "filter" || !route || self.kind !== "instance" || !self.injector || self.args) return [];
    const { node, name, scope } = self.class;
    const constructor = node.decorators.length === 0 ? constructorOf(self.class) : undefined;
    const parameters = constructor ? parametersOf(constructor.node) : [];
    // A factory may decorate the class by a call, as `mixin()` does.
    const isDecorated =
      /\bmixin\(|Injectable\(\)\(/.test(file.text) || parameters.some((one) => one.decorators.length > 0);
    if (isDecorated || scope.file !== file || self.class.base) return [];
    const body = file.textOf(code.frame.node);
    const used = parameters.find(
      (one) => one.node.type === "TSParameterProperty" && !one.defaultValue && body.includes(`this.${one.name}.`),
    );
    const cause = `\`${name}\` has no decorator, so it is given \`undefined\` and \`${route.label}\` answers 500`;
    return used
      ? ineffective(file.span(used.node), `The injection of \`${used.name}\``, cause, "Add `@Injectable()`.")
      : [];
  });
}
