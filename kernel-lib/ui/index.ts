export { app } from "./app.js";
export { cache } from "./cache.js";
export type { UploadedFile } from "./elements/upload.js";
export type { Form, Section, Ui } from "./ui.js";
