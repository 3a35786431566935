/** A comment or a string, as Python or TypeScript would write it. */
export interface Quoted {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

const COMMENTS_AND_STRINGS = [
  /\/\/.*|\/\*[\s\S]*?\*\//,
  /"""[\s\S]*?"""|'''[\s\S]*?'''/,
  /"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'/,
  /`(?:\\[\s\S]|[^`\\])*`/,
  // A regular expression.
  /\/(?<=(?:[(,=:!&|?>[]|\breturn)\s*\/)(?:\\.|\[[^\]\n]*\]|[^/\\\n[])+\//,
];

/** Beside a class of TypeScript's, `#name` may be a private member. A first line of `#!` is TypeScript too. */
function patternOfQuoted(source: string): RegExp {
  const hashComment = /\bclass\b[^\n:]*\{/.test(source) ? /#(?![\w$!]).*/ : /(?<!\.)#(?!!).*/;
  return new RegExp([hashComment, ...COMMENTS_AND_STRINGS].map((pattern) => pattern.source).join("|"), "g");
}

/** A cell that does not parse, with its strings and comments set aside so that its code can be searched. */
export class PythonText {
  readonly source: string;
  /** As long as `source`. A comment is spaces, and a string is underscores between double quotes. */
  readonly code: string;
  readonly quoted: Quoted[] = [];

  constructor(source: string) {
    this.source = source;
    this.code = source.replace(patternOfQuoted(source), (text: string, start: number) => {
      this.quoted.push({ start, end: start + text.length, text });
      return /^(#|\/[/*])/.test(text) ? text.replace(/./g, " ") : `"${"_".repeat(text.length - 2)}"`;
    });
  }

  /** Where the bracket that is open at `position` closes, or the next comma inside it if `atComma`. Else the line's end. */
  endOfGroup(position: number, atComma = false): number {
    let depth = 0;
    for (let i = position; i < this.code.length; i++) {
      const character = this.code[i];
      if ("([{".includes(character)) depth++;
      else if (")]}".includes(character) && depth-- === 0) return i;
      else if (depth === 0 && atComma && ",\n;".includes(character)) return i;
    }
    return this.code.length;
  }

  /** Where the innermost bracket that is open at `position` is, or -1. */
  startOfGroup(position: number): number {
    let depth = 0;
    for (let i = position - 1; i >= 0; i--) {
      if (")]}".includes(this.code[i])) depth++;
      else if ("([{".includes(this.code[i]) && depth-- === 0) return i;
    }
    return -1;
  }
}
