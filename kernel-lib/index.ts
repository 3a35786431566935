export { display, markdown } from "./display/display.js";
export { record } from "./display/record.js";
export { KindlabError } from "./errors/kindlab-error.js";
