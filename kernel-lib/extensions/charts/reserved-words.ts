// Vega misreads a few words. With a space after it, such a word looks the same and is read as text.

/** Whether Vega's parser takes a string that holds only this for a name. */
export function isReserved(text: string): boolean {
  return text === "if" || text in Object.prototype;
}

/** Text that can stand in an expression. */
export function unreserved(text: string): string {
  return isReserved(text) ? `${text} ` : text;
}

/** A value that rows can be grouped by. Vega keeps groups in plain objects, so it would write to their prototype. */
export function safeKey(text: string): string {
  return text in Object.prototype ? `${text} ` : text;
}
