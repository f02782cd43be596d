import { conventionReader, routingControllersReader, tsoaReader } from "./described/index.js";
import { expressReader } from "./express/index.js";
import { fastifyReader } from "./fastify/index.js";
import { honoReader } from "./hono/index.js";
import { koaReader } from "./koa/index.js";
import { nestReader } from "./nest/index.js";
import type { Reader } from "./reader.js";

export const READERS: readonly Reader[] = [
  nestReader,
  expressReader,
  fastifyReader,
  koaReader,
  honoReader,
  routingControllersReader,
  tsoaReader,
  conventionReader,
];
