import { setFlagsFromString } from 'node:v8';
import { parseDocument } from 'domcast';
import { expect, test } from 'vitest';

test('no class of the DOM is a dictionary in V8, which could never optimise the code that constructs it', () => {
  setFlagsFromString('--allow-natives-syntax');
  const isOrdinary = new Function('object', 'return %HasFastProperties(object)');
  const document = parseDocument('<p>text<!--comment--><input>');
  const samples = [document, ...document.querySelector('p').childNodes, document.createDocumentFragment()];
  const classes = [
    ...samples.map(({ constructor: made }) => made),
    ...['HTMLTableCellElement', 'HTMLSpanElement', 'PointerEvent'].map((name) => document.defaultView[name]),
  ];
  expect(classes.filter((each) => !isOrdinary(each)).map(({ name }) => name)).toEqual([]);
});
