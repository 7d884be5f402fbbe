import { parseDocument, serialize, type TreeVisitor, walk } from '../dom/index.ts';

/** Each element in document order, in words that name its parent. */
function nestings(document: Document): string[] {
  const found: string[] = [];
  const open: string[] = [];
  const visitor: TreeVisitor = {
    open({ localName }) {
      found.push(`<${localName}> inside ${open.at(-1) ?? 'the document'}`);
      open.push(`<${localName}>`);
      return true;
    },
    close: () => void open.pop(),
    leaf() {},
  };
  walk(document, visitor);
  return found;
}

/** The first element that a browser's parser would put somewhere else, such as `<div> inside <p>`. */
export function findBadNesting(document: Document): string | undefined {
  if (document.contentType !== 'text/html') return undefined;
  try {
    const parsed = nestings(parseDocument(serialize(document)));
    return nestings(document).find((nesting, index) => nesting !== parsed[index]);
  } catch {
    // The page is past the parser's limits, which is no fault of its nesting.
    return undefined;
  }
}
