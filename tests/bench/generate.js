import { mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";

const FILES_PER_FEATURE = 20;
const range = (length) => Array.from({ length }, (_, index) => index);

const dto = (name) => `import { IsInt, IsOptional, IsString } from "class-validator";

export class ${name} {
${range(8)
  .map((field) => `  @IsOptional()\n  @IsString()\n  text${field}?: string;\n\n  @IsInt()\n  count${field}: number;\n`)
  .join("\n")}}
`;

const service = (name, next, from) => `import { Injectable, NotFoundException } from "@nestjs/common";
import { ${next} } from "${from}";

@Injectable()
export class ${name} {
  constructor(private readonly next: ${next}) {}
${range(5)
  .map(
    (step) => `
  async step${step}(id: string): Promise<{ id: string; total: number }> {
    const found = await this.next.step${step}(id);
    if (!found) throw new NotFoundException(\`No record \${id}\`);
    const lines = [found.total, ${step}].filter((amount) => amount > 0).map((amount) => amount * 2);
    return { id, total: lines.reduce((sum, amount) => sum + amount, 0) };
  }
`,
  )
  .join("")}}
`;

const controller = (feature) => `import { Body, Controller, Delete, Get, Param, Patch, Post } from "@nestjs/common";
import { Dto0 } from "./dto0";
import { Dto1 } from "./dto1";
import { Service0 } from "./service0";

@Controller("feature${feature}")
export class Feature${feature}Controller {
  constructor(private readonly service: Service0) {}
${[
  ["Get()", ""],
  ['Get(":id")', ""],
  ["Post()", "@Body() body: Dto0"],
  ['Patch(":id")', "@Body() body: Dto1"],
  ['Delete(":id")', ""],
]
  .map(([verb, body], step) => {
    const id = verb.includes(":id") ? '@Param("id") id: string' : "";
    return `
  @${verb}
  async action${step}(${[id, body].filter(Boolean).join(", ")}): Promise<object> {
    return this.service.step${step}(${id ? "id" : '"all"'});
  }
`;
  })
  .join("")}}
`;

function featureFiles(feature) {
  const services = range(12);
  return {
    "feature.controller.ts": controller(feature),
    "feature.module.ts": `import { Module } from "@nestjs/common";
import { Feature${feature}Controller } from "./feature.controller";
${services.map((index) => `import { Service${index} } from "./service${index}";`).join("\n")}

@Module({ controllers: [Feature${feature}Controller], providers: [${services.map((index) => `Service${index}`).join(", ")}] })
export class Feature${feature}Module {}
`,
    ...Object.fromEntries(range(6).map((index) => [`dto${index}.ts`, dto(`Dto${index}`)])),
    ...Object.fromEntries(
      services.map((index) => [
        `service${index}.ts`,
        // Each chain of calls ends in one service that all features share.
        index % 4 === 3
          ? service(`Service${index}`, "Ledger", "../ledger")
          : service(`Service${index}`, `Service${index + 1}`, `./service${index + 1}`),
      ]),
    ),
  };
}

/** Writes a Nest application of about this many files, with one route for every four of them. */
export function generateApplication(directory, size) {
  const features = range(Math.ceil(size / FILES_PER_FEATURE));
  const files = {
    "package.json": JSON.stringify({
      name: "generated",
      dependencies: { "@nestjs/common": "^11.0.0", "@nestjs/core": "^11.0.0" },
    }),
    "tsconfig.json": JSON.stringify({
      compilerOptions: { experimentalDecorators: true, emitDecoratorMetadata: true, strict: true },
    }),
    "src/ledger.ts": service("Ledger", "Store", "some-store"),
    "src/main.ts": `import { Module, ValidationPipe } from "@nestjs/common";
import { NestFactory } from "@nestjs/core";
${features.map((index) => `import { Feature${index}Module } from "./feature${index}/feature.module";`).join("\n")}

@Module({ imports: [${features.map((index) => `Feature${index}Module`).join(", ")}] })
class AppModule {}

NestFactory.create(AppModule).then((app) => app.useGlobalPipes(new ValidationPipe()).listen(3000));
`,
  };
  for (const feature of features) {
    for (const [name, text] of Object.entries(featureFiles(feature))) files[`src/feature${feature}/${name}`] = text;
  }
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(directory, name)), { recursive: true });
    writeFileSync(path.join(directory, name), text);
  }
}
