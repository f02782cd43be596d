export { Base, type Session } from "./context.js";
export { Controller, Exception, Filter, ForceSsl, Ignore, SkipAction } from "./decorators.js";
export { Delete, Get, Head, Options, Patch, Post, Put, Route, Trace, WebSocket } from "./decorators.js";
export { createServer, type RouteInfo, type Server, type ServerOptions } from "./server.js";
export { urlFor } from "./url-for.js";
export type { Socket } from "./websocket.js";
