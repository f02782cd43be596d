const IMPORTS = `import { Controller, Get, Injectable, Module, NotFoundException, Query } from "@nestjs/common";`;

/** An application in which `GET /orders` makes `call` on a service, whose members begin on line 2 of its file. */
export const withService = (members, call = "place(id)") => ({
  files: {
    "orders.service.ts": `${IMPORTS} class Missing extends Error {} @Injectable() export class Orders {${members}
        private async load(id) { if (!id) throw new Missing(); }
      }`,
    "orders.controller.ts": `${IMPORTS} import { Orders } from "./orders.service";
      @Controller("orders") export class Api {
        constructor(private orders: Orders) {}
        @Get() show(@Query("id") id) { return this.orders.${call}; }
      }`,
    "main.ts": `${IMPORTS} import { NestFactory } from "@nestjs/core"; import { Api } from "./orders.controller";
      @Module({ controllers: [Api] }) class App {}
      NestFactory.create(App).then((app) => app.listen(3000));`,
  },
});
