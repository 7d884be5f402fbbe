/**
 * A tree as plain data, without what the mirror's promise leaves out. The same function reads the server's document
 * and, as source text, the browser's, so it may use nothing from outside itself.
 */
export function dumpTree(root) {
  // A form's fields hide the form's own properties by name.
  const read = (node, key) => Reflect.get(Object.getPrototypeOf(node), key, node);
  const dump = (node) => {
    const type = read(node, 'nodeType');
    if (type === 3) return node.data;
    if (type === 10) return { doctype: node.name, publicId: node.publicId, systemId: node.systemId };
    if (type !== 1 && type !== 9) return { [node.nodeName]: node.data };
    const children = (parent) => [...read(parent, 'childNodes')].map(dump);
    if (type === 9) return children(node);
    const all = [...read(node, 'attributes')];
    const isTemplate = read(node, 'localName') === 'template' && node.content;
    return {
      name: `${read(node, 'namespaceURI')} ${read(node, 'prefix') ?? ''} ${read(node, 'localName')}`,
      attributes: all
        .filter(({ name }) => !name.startsWith('data-domcast'))
        .map(({ namespaceURI, name, value }) => `${namespaceURI ?? ''} ${name}=${value}`)
        .sort(),
      children: all.some(({ name }) => name === 'data-domcast-ignore')
        ? []
        : children(isTemplate ? node.content : node),
    };
  };
  return dump(root);
}

/** tsx wraps named functions in a helper of its own, which the page does not have. */
export const browserTree = async (page) =>
  JSON.parse(await page.evaluate(`((__name) => JSON.stringify((${dumpTree})(document)))((value) => value)`));
