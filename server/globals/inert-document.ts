import { parseDocument, windowOf } from '../dom/index.ts';

/**
 * The global document, which no visitor sees. It must never stand for "the current session": when a store updates two
 * sessions in one tick, a library does the work of both in the context of one, whose page would get the other's data.
 */
export function inertDocument(): Document {
  const document = parseDocument('<!doctype html><title></title>');
  const observer = new (windowOf(document).MutationObserver)(([record]) => {
    observer.disconnect();
    const place = record!.target.nodeName.toLowerCase();
    process.emitWarning(
      `The global document's <${place}> was changed, but no visitor sees that document. ` +
        "Use the ownerDocument of one of the page's nodes.",
      { code: 'GLOBAL_DOCUMENT' },
    );
  });
  observer.observe(document, { subtree: true, childList: true, attributes: true });
  return document;
}
