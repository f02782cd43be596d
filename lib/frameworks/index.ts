import { nestReader } from "./nest/index.js";
import type { Reader } from "./reader.js";

export const READERS: readonly Reader[] = [nestReader];
