/** Where `text`, which is not JSON, first goes wrong. */
export function jsonFault(text: string): string {
  if (!isFaulty(text)) return `it ends too soon, at ${place(text, text.length)}`;
  // Node 20 gives no position for an unexpected token, so find the shortest start that cannot be completed.
  let sound = 0;
  let faulty = text.length;
  while (faulty - sound > 1) {
    const middle = (sound + faulty) >> 1;
    if (isFaulty(text.slice(0, middle))) faulty = middle;
    else sound = middle;
  }
  return `unexpected ${JSON.stringify(text[sound])} at ${place(text, sound)}`;
}

/** Whether the text has a fault other than stopping early. */
function isFaulty(text: string): boolean {
  try {
    JSON.parse(text);
    return false;
  } catch (error) {
    const { message } = error as SyntaxError;
    const position = /at position (\d+)/.exec(message);
    return position ? Number(position[1]) < text.length : !message.startsWith("Unexpected end");
  }
}

function place(text: string, offset: number): string {
  const lines = text.slice(0, offset).split("\n");
  return `line ${lines.length}, column ${lines[lines.length - 1].length + 1}`;
}
