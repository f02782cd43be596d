import { showsLive } from "./harness/index.js";

showsLive({
  name: "a status for a type that is never returned is never sent",
  rule: "require-return-type",
  on: ["router"],
  app: (name) => `
    class Book {}
    class Draft {}
    @Controller("/books")
    class Books {
      @Filter("before") log(): void {}
      @Post("/", { status: { ${name}: 202 } }) create(): Draft { return new Draft(); }
    }
  `,
  wrong: "Book",
  right: "Draft",
  message: "cannot return `Book`",
  request: "POST /books",
  fails: { status: 200 },
  answers: { status: 202 },
});
