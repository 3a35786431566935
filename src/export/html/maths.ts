import type MarkdownIt from "markdown-it";
import temml from "temml";

// As in Pandoc, $ opens maths only before a character and closes it only after one, so that "$5 and $6" stays money.
const MATHS = /\$\$([\s\S]+?)\$\$|\$(?=\S)((?:\\.|[^$`\\])*?[^\s\\$`])\$(?!\d)/y;

/** Teaches markdown-it `$inline$` and `$$displayed$$` TeX, as MathML, which needs neither a script nor a font. */
export function withMaths(markdown: InstanceType<typeof MarkdownIt>): void {
  markdown.inline.ruler.before("escape", "maths", (state, isSilent) => {
    MATHS.lastIndex = state.pos;
    const [whole, displayed, inline] = MATHS.exec(state.src) ?? [];
    if (!whole) return false;
    if (!isSilent) {
      state.push("html_inline", "", 0).content = temml.renderToString(displayed ?? inline, {
        displayMode: displayed !== undefined,
        throwOnError: false,
      });
    }
    state.pos += whole.length;
    return true;
  });
}
