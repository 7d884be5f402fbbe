// Completes a designer's sample node, so that every level has a handle, an icon, a label and a list.

const PARTS = ['domcast-handle', 'domcast-icon', 'domcast-label'];

function completeContent(content: Element): void {
  if (content.childElementCount < PARTS.length) {
    const parts = PARTS.map(() => content.ownerDocument.createElement('span'));
    parts.at(-1)!.append(...content.childNodes);
    content.append(...parts);
  }
  content.classList.add('domcast-node');
  for (const [at, name] of PARTS.entries()) content.children[at]!.classList.add(name);
  for (const decoration of [...content.children].slice(0, 2)) decoration.setAttribute('aria-hidden', 'true');
}

/** Leaves one complete sample in the list and in each list below. A list below that has none repeats its parent's. */
export function completePattern(list: Element, isTop = true): void {
  const document = list.ownerDocument;
  const inTemplate = list.querySelector<HTMLTemplateElement>(':scope > template')?.content.firstElementChild;
  const sample = inTemplate ?? list.querySelector(':scope > li');
  list.replaceChildren();
  if (!sample && !isTop) return;
  const item = list.appendChild(sample ? document.importNode(sample, true) : document.createElement('li'));
  const group = item.querySelector(':scope > :is(ul, ol)') ?? document.createElement('ul');
  group.remove();
  const sole = item.childElementCount === 1 ? item.querySelector(':scope > :is(div, span)') : null;
  const hasContent = sole && sole.textContent?.trim() === item.textContent?.trim();
  const content = hasContent ? sole : document.createElement('div');
  if (!hasContent) content.append(...item.childNodes);
  completeContent(content);
  completePattern(group, false);
  item.replaceChildren(content, group);
  item.setAttribute('role', 'treeitem');
  group.setAttribute('role', 'group');
}
