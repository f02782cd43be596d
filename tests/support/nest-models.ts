const IMPORTS = {
  "@nestjs/common": `applyDecorators, Body, ClassSerializerInterceptor, Controller, createParamDecorator, DefaultValuePipe,
    Get, Headers, Injectable, Module, Param, ParseArrayPipe, ParseBoolPipe, ParseEnumPipe, ParseIntPipe, ParseUUIDPipe, Post, Query,
    Res, SerializeOptions, StandardSchemaValidationPipe, UseInterceptors, UsePipes, ValidationPipe`,
  "@nestjs/core": "APP_PIPE, NestFactory",
  "@nestjs/swagger": "ApiProperty, IntersectionType, OmitType, PartialType, PickType",
  "class-transformer": "Exclude, Expose, instanceToPlain, plainToInstance, Transform, Type",
  "class-validator": `Allow, IsArray, IsBoolean, IsDate, IsDateString, IsEmail, IsEnum, IsInt, IsNotEmpty, IsNumberString,
    IsOptional, IsString, Max, Min, registerDecorator, validateOrReject, ValidateIf, ValidateNested`,
  "nestjs-zod": "createZodDto, ZodValidationPipe",
  typeorm: "Column, Entity, Repository",
  zod: "z",
};

/** Imports, on one line, of what tests of input and output models use. */
export const MODEL_IMPORTS = Object.entries(IMPORTS)
  .map(([from, names]) => `import { ${names.replace(/\s+/g, " ")} } from "${from}";`)
  .join(" ");

export const nestVersion = (major: number) =>
  Object.fromEntries(["common", "core", "platform-express"].map((name) => [`@nestjs/${name}`, `^${major}.0.0`]));

export const pipe = (options = "") => `app.useGlobalPipes(new ValidationPipe(${options}));`;

/** A rule test of an application that serves the controller `Api` of `code`, after the statements of `setUp`. */
export function served(
  setUp: string,
  code: string,
  { compilerOptions = {}, providers = "", files = {}, ...rest }: any = {},
) {
  const main = `${MODEL_IMPORTS}${code}
    @Module({ controllers: [Api], providers: [${providers}] }) class Root {}
    async function start() { const app = await NestFactory.create(Root); ${setUp} await app.listen(3000); }
    start();`;
  const tsconfig = JSON.stringify({ compilerOptions: { strict: true, target: "ES2022", ...compilerOptions } });
  return {
    name: `${code.replace(/^\s*\/\/.*/gm, "")} ${setUp}`.replace(/\s+/g, " ").trim().slice(0, 200),
    files: { "main.ts": main, "tsconfig.json": tsconfig, ...files },
    ...rest,
  };
}
