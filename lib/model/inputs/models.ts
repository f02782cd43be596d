import { contained } from "../../source/contained.js";
import { DEFAULT_EXPORT } from "../../source/evaluate/module-table.js";
import type { SourceText, Span } from "../../source/files/source-file.js";
import { type ClassValue, force, UNDEFINED } from "../../source/values/value.js";
import type { Application } from "../application.js";
import { type AnnotationFault, propertyAnnotationFaultsOf } from "../operations/faults.js";
import { type ObjectShape, type Property, shapeOfClass } from "../shapes/index.js";
import { contradictionIn, optionalityFaultIn } from "./contradictions.js";
import { conversionFaultIn } from "./conversions.js";
import { nestingFaultIn } from "./nesting.js";
import type { Context, PropertyFault } from "./property-fault.js";
import { type Use, usesOf } from "./uses.js";
import { whitelistFaultIn } from "./whitelist.js";

const SHOWS_A_MODEL =
  /class-(?:validator|transformer)|@(?:Is[A-Z]\w*|ApiProperty\w*)\(|\bclass\s+\w*(?:Dto|DTO|Input|Request|Query|Params|Body|Payload)\b/;
const STARTS_WITH_FIELD = /\bclass\s+\w+[^{\n]*\{\s*(?:readonly\s+)?\w+[?!]?:/;
const IS_INJECTED = /^@(?:Controller|JsonController|Injectable|Module|Catch|Resolver|WebSocketGateway|Service)\b/;

/** A quick look at a file's text for whether it may declare a model of input. */
export function mayDeclareModels(text: string): boolean {
  return STARTS_WITH_FIELD.test(text) || (SHOWS_A_MODEL.test(text) && /\bclass\s/.test(text));
}

/** A class that may describe input, with what all the applications around it do with it. */
export class Model {
  private known?: PropertyFault[];

  /** @internal */
  constructor(
    readonly shape: ObjectShape,
    private readonly applications: readonly Application[],
  ) {}

  get span(): Span | undefined {
    return this.shape.span;
  }

  /** One at most for each property that the class itself declares. */
  get faults(): readonly PropertyFault[] {
    const own = (): Property[] => this.shape.properties.filter(({ owner }) => owner === this.shape.class);
    return (this.known ??= contained(() => own().flatMap((property) => this.faultIn(property) ?? []), []));
  }

  /** Where the OpenAPI annotations of its properties contradict them. */
  get annotationFaults(): AnnotationFault[] {
    return propertyAnnotationFaultsOf(this.shape);
  }

  /** Each fault is a likelier cause than those after it. */
  private faultIn(property: Property): PropertyFault | undefined {
    const context = this.contextOf(property);
    const inSomeUse = (find: (use: Use, context: Context) => PropertyFault | undefined): PropertyFault | undefined =>
      context.uses.map((use) => find(use, context)).find(Boolean);
    return (
      contradictionIn(property) ??
      nestingFaultIn(property, this.shape, context) ??
      inSomeUse(whitelistFaultIn) ??
      inSomeUse(conversionFaultIn) ??
      optionalityFaultIn(property, context)
    );
  }

  private contextOf(property: Property): Context {
    const { applications } = this;
    return {
      uses: applications.flatMap((application) => usesOf(property, application)),
      isAlone: applications.every(({ entry, routes }) => entry === undefined && routes.length === 0),
      textsMatching: (pattern) =>
        applications.flatMap(({ sources }) => sources?.filesMatching(pattern).map(({ text }) => text) ?? []),
    };
  }
}

const modelsByFile = new WeakMap<readonly Application[], Model[]>();

/** The classes with properties that a file declares at its top level. */
export function modelsIn(file: SourceText, applications: readonly Application[]): readonly Model[] {
  let models = modelsByFile.get(applications);
  if (!models) {
    const shapes = contained(() => classesIn(file, applications).map((owner) => shapeOfClass(owner)), []);
    models = shapes.flatMap((shape) => (shape.kind === "object" ? new Model(shape, applications) : []));
    modelsByFile.set(applications, models);
  }
  return models;
}

function classesIn({ path }: SourceText, applications: readonly Application[]): ClassValue[] {
  const interpreter = applications.find(({ sources }) => sources)?.sources?.interpreter;
  const file = interpreter?.workspace.file(path);
  if (!interpreter || !file?.program) return [];
  return file.program.body.flatMap((statement) => {
    const node = "declaration" in statement ? statement.declaration : statement;
    if (node?.type !== "ClassDeclaration") return [];
    const hasFields = node.body.body.some(({ type }) => type === "PropertyDefinition");
    if (!hasFields || node.decorators.some((decorator) => IS_INJECTED.test(file.textOf(decorator)))) return [];
    const { scope } = interpreter.moduleOf(file);
    const value = force(scope.lookup(node.id?.name ?? DEFAULT_EXPORT, node.start, false) ?? UNDEFINED);
    return value.kind === "class" ? [value] : [];
  });
}
