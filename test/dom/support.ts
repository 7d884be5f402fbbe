import { idOf, nameOf, numberTree, parseDocument, setHooks, shapeOf, stamp } from '../../server/dom/index.ts';

export const page = (body = '') => parseDocument(`<!doctype html><title>t</title><body>${body}`);

/** Numbers a document and records the calls of its hooks, each as the method's name and its arguments. */
export function tapped(document) {
  const calls = [];
  let next = numberTree(document, 1, () => {});
  const record =
    (method) =>
    (...args) => {
      calls.push([method, ...args]);
      if (method === 'inserted' && idOf(args[0]) === 0) next = numberTree(args[0], next, () => {});
    };
  setHooks(document, new Proxy({}, { get: (_, method) => record(method) }));
  return { calls, of: (method) => calls.filter((call) => call[0] === method).map((call) => call.slice(1)) };
}

/** A table of lazy rows. The slots are the number, the label, the link's id and the row's class. */
export function lazyTable(count) {
  const document = page(
    '<table><tbody><tr><td>n</td><td><a id="" class="link">label</a></td><td><b><i>x</i></b></td></tr></tbody></table><p id="after">',
  );
  const body = document.querySelector('tbody');
  const sample = body.removeChild(body.firstChild);
  const link = sample.querySelector('a');
  const shape = shapeOf(sample, [
    { node: sample.firstChild.firstChild },
    { node: link.firstChild },
    { node: link, attribute: nameOf(null, 'id') },
    { node: sample, attribute: nameOf(null, 'class') },
  ]);
  const rows = Array.from({ length: count }, (_, n) => stamp(shape, document, [n, `row ${n}`, `link${n}`, null]));
  body.append(...rows);
  return { document, body, rows, shape };
}
