import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

/** Without a font made for it, maths has small brackets and misplaced indices, and a server that prints may have none. */
export function mathsFontStyle(): string {
  const path = createRequire(import.meta.url).resolve("dejavu-fonts-ttf/ttf/DejaVuMathTeXGyre.ttf");
  const packed = `url(data:font/ttf;base64,${readFileSync(path).toString("base64")})`;
  return `@font-face { font-family: Maths; src: local("Cambria Math"), local("STIX Two Math"), ${packed}; }
math { font-family: Maths, math; }`;
}
