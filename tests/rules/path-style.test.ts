import rule from "../../lib/rules/path-style.js";
import { bootstrap, NEST_IMPORTS, nestVersion } from "../support/nest-app.js";
import { testRule } from "../support/rule-tester.js";

const route = (path, options = {}) => ({
  code: `@Controller("users") class Users { @Get("${path}") show() {} }`,
  options: [options],
});

testRule(rule, {
  prelude: NEST_IMPORTS,
  dependencies: nestVersion(11),
  valid: [
    ...["", "/", ":userId/sent-mail", "/v2/:userID", "_health", "ChangeLog.md", "users-by-name", "*"].map((path) =>
      route(path),
    ),
    route(".well-known/openid_configuration"),
    route(":user-id/sentMail"),
    route("sent_mail/:user_id", { segmentCase: "snake_case", parameterCase: "snake_case" }),
    route("Sent_mail/:ID/", { segmentCase: "any", parameterCase: "any", trailingSlash: "any" }),
    route("OAuth", { allow: ["OAuth"] }),
    route("users/active", { allowRepeatedBase: true }),
    route("me", { leadingSlash: "never" }),
    `@Controller("users") class Users { @Get(process.env.Some_Path) show() {} }`,
    `@Controller({ version: "1_Beta" }) class Users { @Get() list() {} }
      ${bootstrap("controllers: [Users]", { setUp: "app.enableVersioning()" })}`,
  ],
  invalid: [
    `
      @Controller("userProfiles") class Profiles {
      //           ^^^^^^^^^^^^ The segment \`userProfiles\` is not in kebab-case. Write \`user-profiles\`.
        @Get(":profile_id/HTMLPage") page() {}
        //    ^^^^^^^^^^^ The parameter \`profile_id\` is not in camelCase. Write \`profileId\`.
        //                ^^^^^^^^ The segment \`HTMLPage\` is not in kebab-case. Write \`html-page\`.
        @Get() list() {}
      }`,
    `
      @Controller("users") class Users {
        @Get("active/") active() {}
        //   ^^^^^^^^^ \`active/\` should not end with a slash.
        @Get("by//name") named() {}
        //   ^^^^^^^^^^ \`by//name\` has two slashes in a row.
        @Get("/users/:id") show() {}
        //   ^^^^^^^^^^^^ \`GET /users/users/:id\` has \`users\` twice, since its base gives it already.
      }`,
    {
      options: [{ segmentCase: "camelCase", parameterCase: "snake_case", leadingSlash: "always" }],
      code: `
        @Controller("users") class Users {
        //          ^^^^^^^ \`users\` should begin with a slash.
          @Get("/sent-mail/:mailId") mail() {}
          //     ^^^^^^^^^ The segment \`sent-mail\` is not in camelCase. Write \`sentMail\`.
          //               ^^^^^^^ The parameter \`mailId\` is not in snake_case. Write \`mail_id\`.
        }`,
    },
    {
      options: [{ leadingSlash: "never", trailingSlash: "always" }],
      code: `
        @Controller("/users") class Users {
        //          ^^^^^^^^ \`/users\` should not begin with a slash.
          @Get("me") me() {}
          //   ^^^^ \`me\` should end with a slash.
        }`,
    },
  ],
});

testRule(rule, {
  prelude: `import express from "express"; import { Filter, Get } from "in-house"; const app = express();`,
  dependencies: { express: "^5.0.0" },
  valid: [
    `class UserProfiles { @Filter("before") check() {} @Get("/") index() {} }`,
    `app.use("/users", express.Router().get("/", (request, response) => response.end()));`,
  ],
  invalid: [
    `
      const users = express.Router().get("/Users/:id", (request, response) => response.end());
      //                                 ^^^^^^^^^^^^ \`GET /Users/Users/:id\` has \`Users\` twice, since its base gives it already.
      app.use("/Users", users);`,
  ].map((code) => ({ code, options: [{ allow: ["Users"] }] })),
});
