/**
 * A document as html5lib's tests spell it, one node or attribute a line, less what the mirror adds.
 * It also runs in the browser, so it uses nothing from outside itself.
 */
export function spell(document) {
  const spaces = { svg: 'svg ', MathML: 'math ', xlink: 'xlink ', namespace: 'xml ', xmlns: 'xmlns ', xhtml: '' };
  const nameOf = ({ namespaceURI, localName }) =>
    (namespaceURI ? (spaces[namespaceURI.split('/').findLast(Boolean)] ?? `${namespaceURI} `) : '') + localName;
  const lines = [];
  const visit = (parent, indent) => {
    for (const node of Array.from(parent.childNodes)) {
      const add = (text) => lines.push(indent + text);
      if (node.nodeType === 3) add(`"${node.data}"`);
      else if (node.nodeType === 4) add(`<![CDATA[${node.data}]]>`);
      else if (node.nodeType === 7) add(`<?${node.target} ${node.data}?>`);
      else if (node.nodeType === 8) add(`<!-- ${node.data} -->`);
      else if (node.nodeType === 10) {
        const ids = node.publicId || node.systemId ? ` "${node.publicId}" "${node.systemId}"` : '';
        add(`<!DOCTYPE ${node.name}${ids}>`);
      } else if (node.localName !== 'script' || !node.getAttribute('src')?.includes('/_domcast/')) {
        add(`<${nameOf(node)}>`);
        const attributes = Array.from(node.attributes).filter(({ name }) => !name.startsWith('data-domcast'));
        attributes.sort((a, b) => (nameOf(a) < nameOf(b) ? -1 : 1));
        for (const attribute of attributes) add(`  ${nameOf(attribute)}="${attribute.value}"`);
        if (nameOf(node) === 'template' && node.content) {
          add('  content');
          visit(node.content, `${indent}    `);
        }
        visit(node, `${indent}  `);
      }
    }
  };
  visit(document, '| ');
  return lines.join('\n');
}

/** The same for the document in a tab. tsx wraps named functions in a `__name` that the page lacks. */
export function spellInBrowser(tab) {
  return tab.evaluate(`{ const __name = (f) => f; (${spell})(document) }`);
}

export function assertSame(actual, expected, what) {
  if (actual === expected) return;
  const [got, wanted] = [actual.split('\n'), expected.split('\n')];
  let line = 0;
  while (got[line] === wanted[line]) line++;
  throw new Error(`${what}, line ${line + 1}: got ${JSON.stringify(got[line])}, not ${JSON.stringify(wanted[line])}`);
}

/** Marks every node with its own number, so that a change that reaches the wrong one shows. Then reshapes the tree. */
export function edit(document) {
  const nodes = [];
  const collect = (parent) => {
    for (const node of Array.from(parent.content?.nodeType ? parent.content.childNodes : parent.childNodes)) {
      if (node.localName === 'script' && node.getAttribute('src')?.includes('/_domcast/')) continue;
      nodes.push(node);
      collect(node);
    }
  };
  collect(document);
  for (const [index, node] of nodes.entries()) {
    if (node.nodeType === 1) node.setAttribute('data-edit', index);
    else if (node.nodeType !== 10) node.data += ` <${index}&`;
  }
  for (const [index, node] of nodes.entries()) {
    if (node.parentNode === document || node === document.head || node === document.body) continue;
    const added = document.createElementNS('http://www.w3.org/1999/xhtml', 'ins');
    added.textContent = index;
    if (index % 3 === 0) node.before(added, '');
    if (index % 4 === 0) node.parentNode.prepend(node);
    if (index % 7 === 0) node.remove();
  }
}
