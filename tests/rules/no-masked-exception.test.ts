import rule from "../../lib/rules/no-masked-exception.js";
import { testRule } from "../support/rule-tester.js";

const prelude = `
  import { BadRequestException, Controller, Get, HttpException, HttpStatus, NotFoundException } from "@nestjs/common";
  import { InternalServerErrorException, Res, ServiceUnavailableException } from "@nestjs/common";
`;
const THROW = "throw new NotFoundException();";
const handler = (clause, thrown = THROW, marker = "") => `
  @Controller() class Users {
    @Get() async show(@Res({ passthrough: true }) res) {
      try {
        ${thrown}${marker}
      } catch (error) {
        ${clause}
      }
    }
    private missing() { ${THROW} }
    private rethrow(error) { if (error instanceof HttpException) throw error; }
  }`;
const REMEDY = "Rethrow HTTP exceptions there, or throw outside the `try`.";
const failing = (clause, message, thrown = THROW) => ({
  name: `${thrown} ${clause}`,
  code: handler(clause, thrown, `\n//      ${"^".repeat(thrown.length)} \`GET /\` ${message} ${REMEDY}`),
});
const SWALLOWED = "never answers 404 here: the `catch` on line 6 swallows this.";
const replaced = (actual, status = 404) => `answers ${actual}, not ${status}: the \`catch\` on line 6 replaces this.`;
const FAIL = "throw new InternalServerErrorException();";

testRule(rule, {
  prelude,
  valid: [
    handler("throw error;"),
    handler("console.error(error); throw error;"),
    handler(`if (error instanceof HttpException) throw error; ${FAIL}`),
    handler("throw error instanceof NotFoundException ? error : new InternalServerErrorException();"),
    handler(`if (error.status === 404) throw error; ${FAIL}`),
    handler(`this.rethrow(error); ${FAIL}`),
    handler("throw new HttpException(error.message, error.getStatus());"),
    handler("throw new HttpException(error.message, error.status ?? 500);"),
    handler("throw new BadRequestException();"),
    handler("throw translate(error);"),
    handler("handle(error);"),
    handler("if (error.field === 'id') return res.json({}); res.status(500).json({});"),
    handler(`if (error instanceof NotFoundException) return []; ${FAIL}`),
    handler("this.failure = error;"),
    `@Controller() class Users { @Get() show(ids) { for (const id of ids) try { ${THROW} } catch { failed++; } } }`,
    `@Controller() class Users { @Get() show() { try { ${THROW} } catch {} ${THROW} } }`,
    handler("res.status(404).json({});"),
    handler("res.status(HttpStatus.BAD_REQUEST).json({});"),
    handler("res.redirect('/missing');"),
    handler("return error;"),
    handler("return new BadRequestException();"),
    handler(FAIL, FAIL),
    handler("return null;", "throw new Error();"),
    handler("return null;", "this.missing();"),
    `@Controller() class Users {
      @Get() show() { return this.cached() ?? 1; }
      private cached() { try { ${THROW} } catch { return null; } }
    }`,
    `@Controller() class Users { @Get() show() { try { ${THROW} } finally { done(); } } }`,
  ],
  invalid: [
    {
      ...failing(FAIL, replaced(500)),
      suggestions: [
        {
          message: "Rethrow `NotFoundException` in the `catch`.",
          output: [FAIL, `if (error instanceof NotFoundException) throw error;\n        ${FAIL}`],
        },
      ],
    },
    { ...failing("", SWALLOWED), suggestions: [] },
    failing(`console.error(error.status); ${FAIL}`, replaced(500)),
    failing(`if (error.code === "23505") throw new BadRequestException(); ${FAIL}`, replaced(500)),
    failing("console.error(error);", SWALLOWED),
    failing("return { ok: false, message: error.message };", SWALLOWED),
    failing("throw new Error(error.message);", replaced(500)),
    failing("throw new InternalServerErrorException(error);", replaced(500)),
    failing("throw new HttpException('failed', HttpStatus.BAD_GATEWAY);", replaced(502)),
    failing(`if (error instanceof BadRequestException) throw error; ${FAIL}`, replaced(500)),
    failing("res.status(500).json({ message: error.message });", replaced(500)),
    failing(FAIL, replaced(500, 403), "throw new HttpException('no', HttpStatus.FORBIDDEN);"),
    failing(FAIL, replaced(500, 503), "throw new ServiceUnavailableException();"),
  ],
});

const chained = (rest) => `@Controller("books") class Books {
  @Get() show() { return db.find().then((book) => { if (!book) throw new NotFoundException(); }${rest}; }
}`;

testRule(rule, {
  prelude: `import { Controller, Get, InternalServerErrorException, NotFoundException, Param, UseGuards } from "@nestjs/common"; import { db } from "db";`,
  valid: [
    chained(`).catch((error) => { if (error instanceof NotFoundException) throw error; ${FAIL} })`),
    chained(`, () => { ${FAIL} })`),
    chained(").catch(() => [])"),
  ],
  invalid: [
    `@Controller("books") class Books {
        @Get() show() { return db.find().then((book) => { if (!book) throw new NotFoundException(); })
        //                                                           ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ \`GET /books\` answers 500, not 404: the \`catch\` on line 3 replaces this. Rethrow HTTP exceptions there, or throw outside the \`try\`.
          .catch(() => { throw new InternalServerErrorException(); }); }
      }`,
  ],
});
