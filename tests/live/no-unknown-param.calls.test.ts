import { showsLive } from "./harness/index.js";

const rule = "no-unknown-param";

const emptyForSeven = {
  request: "GET /users/7",
  fails: { status: 200, body: {} },
  answers: { status: 200, body: { id: "7" } },
};

showsLive({
  name: "a request type that contradicts the path",
  rule,
  on: ["express4", "express5"],
  app: (name) => `
    import express, { type Request, type Response } from "express";
    const app = express();
    app.get("/users/:id", (req: Request<{ ${name}: string }>, res: Response) => { res.json({ id: req.params.${name} }); });
  `,
  wrong: "userId",
  right: "id",
  message: "the property that this type requires is always `undefined`",
  ...emptyForSeven,
});

showsLive({
  name: "a router is not given its parent's parameters",
  rule,
  on: ["express4", "express5"],
  app: (options) => `
    import express from "express";
    const app = express();
    const user = express.Router(${options});
    user.get("/", (req, res) => { res.json({ id: req.params.id }); });
    app.use("/users/:id", user);
  `,
  wrong: "",
  right: "{ mergeParams: true }",
  message: "does not hand its parameter `id` to this code",
  ...emptyForSeven,
});

showsLive({
  name: "a schema requires what the path lacks",
  rule,
  on: ["fastify"],
  app: (name) => `
    import Fastify from "fastify";
    const app = Fastify();
    const params = { type: "object", properties: { ${name}: { type: "string" } }, required: ["${name}"] };
    app.get("/users/:id", { schema: { params } }, async (request) => request.params);
  `,
  wrong: "userId",
  right: "id",
  message: "every request gets 400",
  ...emptyForSeven,
  fails: { status: 400 },
});
