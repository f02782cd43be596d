export type { Description } from "./description.js";
export { inHouseReader } from "./in-house.js";
export { routingControllersReader } from "./routing-controllers/index.js";
export { tsoaReader } from "./tsoa/index.js";
export { conventionReader, isReadByDescription } from "./undescribed.js";
