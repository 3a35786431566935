export type Control = HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement;

/** Makes the content of `element` like this HTML. */
export function patchHtml(element: Element, html: string): void {
  const template = document.createElement("template");
  template.innerHTML = html;
  patchChildren(element, document.importNode(template.content, true));
}

const keyOf = (node: Node): string => `${node.nodeName} ${(node as HTMLElement).dataset?.key ?? ""}`;

/** Makes `old`'s children like `fresh`'s. Whatever stays is never moved, so it keeps its focus and its scroll. */
function patchChildren(old: Element, fresh: ParentNode): void {
  let cursor = old.firstChild;
  for (const wanted of [...fresh.childNodes]) {
    let match = cursor;
    const isKeyed = (wanted as HTMLElement).dataset?.key !== undefined;
    while (isKeyed && match && keyOf(match) !== keyOf(wanted)) match = match.nextSibling;
    if (!match || keyOf(match) !== keyOf(wanted)) {
      old.insertBefore(wanted, cursor);
      continue;
    }
    while (cursor && cursor !== match) cursor = removeAndAdvance(cursor);
    cursor = match.nextSibling;
    patch(match, wanted);
  }
  while (cursor) cursor = removeAndAdvance(cursor);
}

function removeAndAdvance(node: ChildNode): ChildNode | null {
  const next = node.nextSibling;
  node.remove();
  return next;
}

function patch(old: ChildNode, fresh: ChildNode): void {
  // `data-keep` marks a form whose answers the kernel does not know until it is sent.
  if (old.isEqualNode(fresh) || (old instanceof HTMLElement && old.hasAttribute("data-keep"))) return;
  if (!(old instanceof HTMLElement && fresh instanceof HTMLElement)) {
    old.replaceWith(fresh);
    return;
  }
  for (const { name } of [...old.attributes]) if (!fresh.hasAttribute(name)) old.removeAttribute(name);
  for (const { name, value } of fresh.attributes) if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  const value = (fresh as Control).value;
  const checked = (fresh as HTMLInputElement).checked;
  patchChildren(old, fresh);
  // What is being typed or dragged is newer than the drawing.
  if (!old.matches("input:not([type=file]), select, textarea") || old.matches("input:focus, textarea:focus")) return;
  if (old.matches("[type=checkbox], [type=radio]")) (old as HTMLInputElement).checked = checked;
  else (old as Control).value = value;
}
