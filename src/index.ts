export { checkStream } from "./decode/check.ts";
