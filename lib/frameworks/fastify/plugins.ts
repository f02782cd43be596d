import { runFunction } from "../../source/evaluate/calls.js";
import { propertyOf } from "../../source/evaluate/members.js";
import { type Element, whyUnknown } from "../../source/values/questions.js";
import { argumentOf, isCall, makerOf } from "../../source/values/terms.js";
import { type ObjectValue, UNDEFINED, unknown, type Value } from "../../source/values/value.js";
import { isOn, optionOf } from "../calls/arguments.js";
import { onlyIf, type Site } from "../calls/routers/forest.js";
import type { Router } from "../calls/routers/tree.js";
import { packageOf } from "../installed-middleware.js";
import { autoloaded } from "./autoload.js";

// Plugins are run from a queue and not by recursion, so the interpreter would not notice one that registers itself.
const MOST_SCOPES = 20_000;
const DEEPEST_SCOPE = 32;
const depths = new WeakMap<Router, number>();
const NO_OPTIONS: ObjectValue = { kind: "object", properties: new Map(), open: false };

/** `fastify.register(plugin, options)` */
export function register(plugin: Element, options: Value, site: Site): void {
  const { forest, handle } = site;
  const call = onlyIf(plugin, site.call);
  const given = defaultOf(plugin.value);
  const isWrapped = isCall(given) && makerOf(given)?.package === "fastify-plugin";
  const value = isWrapped ? defaultOf(argumentOf(given, 0)) : given;
  const sharesScope = isWrapped ? !isOn(argumentOf(given, 1), "encapsulate") : skipsOverride(value);
  const depth = depths.get(handle.router) ?? 0;
  const installed = packageOf(value);
  const loaded = /^(?:@fastify\/|fastify-)autoload$/.test(installed ?? "") ? autoloaded(options, site) : undefined;
  if (loaded) {
    for (const one of loaded)
      register({ ...plugin, value: one.plugin }, one.options, underHooks(one.hooks, { ...site, call }));
  } else if (value.kind === "function" && forest.routers.length < MOST_SCOPES && depth < DEEPEST_SCOPE) {
    const path = sharesScope ? undefined : optionOf(options, "prefix");
    const { router, instance } = forest.scope({ kind: "router", sharesScope }, call);
    depths.set(router, depth + 1);
    forest.add(handle, call, {
      kind: "mount",
      plugin: { ...plugin, value },
      router,
      path: path && { ...path, span: path.span ?? call.args[1]?.span },
    });
    const args = [instance, options.kind === "primitive" ? NO_OPTIONS : options, unknown()];
    forest.interpreter.afresh(() => runFunction(value, UNDEFINED, args));
  } else if (installed !== undefined && !installed.endsWith("autoload")) {
    forest.add(handle, call, { kind: "use", attached: { ...plugin, value, slot: "onRequest" } });
  } else {
    const cause = installed ? "its folder is only known at run time" : whyUnknown(value);
    forest.add(handle, call, { kind: "gap", reason: `This plugin cannot be read, because ${cause}.` });
  }
}

/** A scope in which these plugins have bound their hooks. */
function underHooks(plugins: readonly Value[], site: Site): Site {
  if (plugins.length === 0) return site;
  const { forest, handle, call } = site;
  const { router, instance } = forest.scope({ kind: "router" }, call);
  forest.add(handle, call, { kind: "mount", router });
  const inner = { forest, call, handle: { router, base: [] } };
  for (const value of plugins) {
    if (value.kind !== "function") register({ value, uncertain: false, span: undefined }, NO_OPTIONS, inner);
    else forest.interpreter.afresh(() => runFunction(value, UNDEFINED, [instance, NO_OPTIONS, unknown()]));
  }
  return inner;
}

/** Fastify takes a module for its default export. */
function defaultOf(value: Value): Value {
  return value.kind === "namespace" || value.kind === "object" ? propertyOf(value, "default") : value;
}

function skipsOverride(value: Value): boolean {
  return value.kind === "function" && value.scope.file.text.includes("skip-override");
}
