import type { Route } from "../../model/route.js";
import type { Action } from "./actions.js";

/**
 * @internal How each route of a described framework is declared: its method, and the decorators on its class, on
 * that method and on each parameter. A tool that needs a framework's own annotations finds them here.
 */
export const actionsByRoute = new WeakMap<Route, Action>();
