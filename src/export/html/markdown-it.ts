import MarkdownIt from "markdown-it";
import { highlight } from "../../../kernel-lib/runtime/display/highlight.js";
import { withMaths } from "./maths.js";

/** Its HTML is not safe until it has been through `Prose`. */
export const markdownIt = new MarkdownIt({ html: true, linkify: true, highlight });
// Otherwise a file name such as retail.py would link to a site in Paraguay.
markdownIt.linkify.set({ fuzzyLink: false });
// Addresses are judged afterwards, together with those in raw HTML.
markdownIt.validateLink = () => true;
withMaths(markdownIt);
