const MEGABYTE = 2 ** 20;

export const MAX_UPLOAD_BYTES = 20 * MEGABYTE;
export const MAX_TEXT_CHARACTERS = 100_000;
/** Room for the largest upload in base64, with the other values of its form. */
export const MAX_MESSAGE_BYTES = 28 * MEGABYTE;
export const MAX_OPTIONS = 5000;
/** Beyond this, an app forgets the view that has been idle longest. A page that is closed badly never says so. */
export const MAX_VIEWS = 1000;
