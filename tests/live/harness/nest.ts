import ts from "typescript";
import { hostIn } from "./host.js";
import { addImports, concreteClasses, parse } from "./syntax.js";
import { runtimeDirectory, type Target } from "./targets.js";

/** Types, names that two packages export, and packages that are too slow to load just to list their exports. */
const KNOWN_NAMES: [string, RegExp][] = [
  ["express", /^(Request|Response|NextFunction)$/],
  ["fastify", /^Fastify(Request|Reply)$/],
  ["@nestjs/platform-fastify", /^(FastifyAdapter|NestFastifyApplication)$/],
  ["@nestjs/platform-express", /^(ExpressAdapter|NestExpressApplication|Files?Interceptor)$/],
  ["@nestjs/platform-node", /^NodeAdapter$/],
  ["@nestjs/swagger", /^(Api[A-Z]\w+|SwaggerModule|DocumentBuilder|getSchemaPath)$/],
  ["@nestjs/mapped-types", /^(Partial|Pick|Omit|Intersection)Type$/],
  ["@nestjs/common", /^(CanActivate|ExecutionContext|CallHandler|ArgumentsHost|ArgumentMetadata|ExceptionFilter)$/],
  ["@nestjs/common", /^(Nest(Interceptor|Middleware|Module)|MiddlewareConsumer|PipeTransform|DynamicModule)$/],
  ["@nestjs/common", /^(INestApplication|OnModuleInit)$/],
  ["zod", /^z$/],
];
const LISTED_PACKAGES = ["@nestjs/common", "@nestjs/core", "class-transformer", "class-validator", "rxjs"];

const exportsByRuntime = new Map<string, string[][]>();

async function listedExports(target: Target) {
  if (!exportsByRuntime.has(target.runtime)) {
    const host = hostIn(runtimeDirectory(target));
    exportsByRuntime.set(
      target.runtime,
      await Promise.all(LISTED_PACKAGES.map((name) => host.call("exportsOf", name))),
    );
  }
  return exportsByRuntime.get(target.runtime);
}

function rootModule(files: Record<string, string>) {
  const classes = concreteClasses(files);
  if (classes.some(({ name }) => name === "AppModule")) return "";
  const marked = (decorator) => classes.filter((it) => it.decorators.includes(decorator)).map(({ name }) => name);
  return `@Module({ controllers: [${marked("Controller")}], providers: [${marked("Injectable")}] })\nclass AppModule {}`;
}

/** Wraps the top-level statements that use `app` in a bootstrap function. */
function withBootstrap(main: string, files: Record<string, string>, createOptions: string) {
  const setUp = parse("main.ts", main).statements.filter(
    (statement) => ts.isExpressionStatement(statement) && /(?<![\w.'"/])app[.,)]/.test(statement.getText()),
  );
  const blank = (text, statement) =>
    text.slice(0, statement.getStart()) + statement.getText().replace(/./g, " ") + text.slice(statement.end);
  return `${setUp.reduce(blank, main)}
${rootModule(files)}
async function bootstrap() {
  const app = await NestFactory.create(AppModule, { logger: ["error", "warn"], abortOnError: false, ${createOptions} });
  ${setUp.map((statement) => statement.getText()).join("\n  ")}
  await app.listen(3000);
}
bootstrap();
`;
}

/** Supplies whichever of the imports, the root module, the bootstrap function and the adapter are left out. */
export async function completeNest(given: Record<string, string>, target: Target, createOptions = "") {
  const files = { ...given };
  if (!Object.values(files).some((text) => text.includes("NestFactory"))) {
    files["main.ts"] = withBootstrap(files["main.ts"] ?? "", given, createOptions);
  }
  if (target.adapter) {
    for (const [name, text] of Object.entries(files)) {
      files[name] = text.replace(/NestFactory\.create(<\w+>)?\(\w+(?=\)|,\s*\{)/, `$&, ${target.adapter}`);
    }
  }
  const listed = await listedExports(target);
  return addImports(
    files,
    (name) =>
      KNOWN_NAMES.find(([, pattern]) => pattern.test(name))?.[0] ??
      LISTED_PACKAGES.find((_, index) => listed[index].includes(name)),
  );
}
