import { readFileSync } from "node:fs";
import path from "node:path";

/** The path of a command that is installed in `tools/`. */
export const tool = (name: string) => path.join(import.meta.dirname, "tools/node_modules/.bin", name);

/** The code blocks of a page in docs/ that start with a comment naming a file, by that name. */
export function filesIn(page: string): Record<string, string> {
  const text = readFileSync(path.join(import.meta.dirname, "../../docs", page), "utf8");
  const blocks = text.matchAll(/^```\w+\n(?:\/\/|#) (\S+)\n([\s\S]*?)^```/gm);
  return Object.fromEntries([...blocks].map(([, name, code]) => [name, code]));
}

export const controller = (name: string) => `import { Controller, Get, Param } from "@nestjs/common";
import { SHOW } from "./paths";

@Controller("users")
export class Users {
  @Get(SHOW)
  show(@Param("${name}") id: string): string {
    return id;
  }
}
`;

/** A small application with no fault, and an ESLint config for it. */
export const SHOP = {
  "package.json": JSON.stringify({ name: "shop", private: true, dependencies: { "@nestjs/core": "^11.0.0" } }),
  "eslint.config.mjs": `
    import parser from "@typescript-eslint/parser";
    import routewise from "eslint-plugin-routewise";
    export default [{ files: ["**/*.ts"], languageOptions: { parser } }, routewise.configs.recommended];`,
  "src/main.ts": `
    import { Module } from "@nestjs/common";
    import { NestFactory } from "@nestjs/core";
    import { Users } from "./users";
    @Module({ controllers: [Users] }) class App {}
    NestFactory.create(App).then((app) => app.listen(3000));`,
  "src/paths.ts": `export const SHOW = ":id";`,
  "src/users.ts": controller("id"),
};
