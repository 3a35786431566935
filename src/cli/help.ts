import type { Command } from "./command.js";

export function overview(commands: Record<string, { summary: string }>): string {
  return [
    "kindlab: notebooks in TypeScript that work like PySpark, with no JVM.",
    "Usage: kindlab COMMAND [options]",
    `Commands:\n${columns(Object.entries(commands).map(([name, { summary }]) => [name, summary]))}`,
    "`kindlab COMMAND --help` describes a command, and `kindlab --version` prints the version.",
  ].join("\n\n");
}

export function commandHelp({ usage, description, flags, examples = [] }: Command): string {
  const rows = Object.entries(flags).map(([name, { short, value, help }]) => {
    const shortForm = short ? `-${short}, ` : "    ";
    const longForm = value ? `--${name} ${value}` : `--${name}`;
    return [shortForm + longForm, help];
  });
  const options = `Options:\n${columns([...rows, ["-h, --help", "Show this help."]])}`;
  const sections = [`Usage: kindlab ${usage}`, description, options];
  if (examples.length > 0) sections.push(`Examples:\n${examples.map((example) => `  ${example}`).join("\n")}`);
  return sections.join("\n\n");
}

function columns(rows: string[][]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`).join("\n");
}
