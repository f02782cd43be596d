import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { test } from "vitest";
import { expectOutcome, start, write } from "./harness/index.js";

const SOURCES = path.join(import.meta.dirname, "../../docs/example/src");

test("the example application has the faults that `npm start` reports", async () => {
  const names = readdirSync(SOURCES, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".ts"));
  const files = Object.fromEntries(names.map((name) => [name, readFileSync(path.join(SOURCES, name), "utf8")]));
  const { request } = await start(await write("nest11", files));
  const order = (quantity) => request({ line: "POST /api/orders", body: { product: "kettle", quantity } });

  const placed = await order(1);
  expectOutcome(placed, { status: 201 });
  expectOutcome(await request(`GET /api/orders/${placed.body.id}`), { status: 404 });
  expectOutcome(await request("GET /api/orders"), { status: 200, body: [placed.body] });
  expectOutcome(await order(100), { status: 500 });
});
