import { inspect } from 'node:util';
import { expect, test } from 'vitest';
import { parseDocument, parseSource, SVG, serialize, setDocumentContext } from '../../server/dom/index.ts';
import { defaultLimits } from '../../server/limits.ts';
import { page, tapped } from './support.ts';

const failure = (code, message = /./) => expect.objectContaining({ code, message: expect.stringMatching(message) });

test('a source past a limit is refused, with its name and the limit', () => {
  const options = { name: 'a.html', limits: { ...defaultLimits, templateBytes: 100, depth: 5 } };
  expect(parseSource('<i><i><i>', options).querySelectorAll('i').length).toBe(3);
  expect(() => parseSource('<i><i><i><i>', options)).toThrow(failure('LIMIT_EXCEEDED', /a\.html.*limits\.depth \(5\)/));
  expect(() => parseSource('é'.repeat(51), options)).toThrow(
    failure('LIMIT_EXCEEDED', /a\.html.*templateBytes \(100\)/),
  );
  expect(() => parseDocument('<div>'.repeat(1e6))).toThrow(failure('LIMIT_EXCEEDED'));
  expect(() => parseDocument(undefined)).toThrow(failure('OPTION_INVALID'));
});

test('a document holds one doctype and then one element, and no text', () => {
  const document = page();
  const before = serialize(document);
  const misplaced = expect.objectContaining({ name: 'HierarchyRequestError' });
  expect(() => document.append(document.createElement('p'))).toThrow(misplaced);
  expect(() => document.append('text')).toThrow(misplaced);
  expect(() => document.append(document.doctype)).toThrow(misplaced);
  expect(() => document.body.append(document.doctype)).toThrow(misplaced);
  expect(() => document.body.append(document.head, document.documentElement)).toThrow(misplaced);
  expect(serialize(document)).toBe(before);
  document.replaceChild(document.createElement('p'), document.documentElement);
  expect(serialize(document)).toBe('<!DOCTYPE html><p></p>');
});

test("a document's collections are live", () => {
  const document = page();
  const lists = [document.forms, document.images, document.links, document.anchors, document.getElementsByName('n')];
  expect(lists.map((list) => list.length)).toEqual([0, 0, 0, 0, 0]);
  document.body.innerHTML = '<form name="n"></form><img><a href="/"></a><a name="n"></a>';
  document.links[0].name = 'n';
  expect(lists.map((list) => list.length)).toEqual([1, 1, 1, 2, 3]);
  expect(document.forms.n).toBe(document.body.firstChild);
});

test('the address, links and cookies come from the context', () => {
  const document = page('<a href="b?c#d">');
  const written = [];
  setDocumentContext(document, {
    url: new URL('http://localhost/a/'),
    referrer: 'r',
    readCookie: () => 'k=v',
    writeCookie: (text) => written.push(text),
  });
  Reflect.set(document, 'cookie', 'x=y');
  const { URL: address, domain, referrer, cookie, location, links } = document;
  expect([address, domain, referrer, cookie, written]).toEqual([
    'http://localhost/a/',
    'localhost',
    'r',
    'k=v',
    ['x=y'],
  ]);
  expect([location.pathname, links[0].href, links[0].search]).toEqual(['/a/', 'http://localhost/a/b?c#d', '?c']);
  expect(() => location.assign('/')).toThrow(failure('LOCATION_READ_ONLY', /session\.navigate/));
  expect(() => Object.assign(document, { location: '/' })).toThrow(failure('LOCATION_READ_ONLY', /session\.navigate/));
});

test('a subclass of NodeList or EventTarget claims only its own instances', () => {
  const { body, forms, defaultView: window } = page('<form><input name="a"><input name="a"></form>');
  class Store extends window.EventTarget {}
  const lists = [forms[0].elements.a, body.childNodes, body.querySelectorAll('*')];
  expect(lists.map((list) => list instanceof window.NodeList)).toEqual([true, true, true]);
  expect(lists.map((list) => list instanceof window.RadioNodeList)).toEqual([true, false, false]);
  expect([new Store(), body].map((target) => target instanceof window.EventTarget)).toEqual([true, true]);
  expect([new Store(), body].map((target) => target instanceof Store)).toEqual([true, false]);
});

test('a document with no context has a jar of its own, which takes no HttpOnly cookie', () => {
  const document = page();
  for (const text of ['a=1', 'b=2; Path=/', 'c=3; HttpOnly', 'a=; Max-Age=0']) Reflect.set(document, 'cookie', text);
  expect([document.cookie, page().cookie]).toEqual(['b=2', '']);
});

test('write builds a document that has no browser, and is refused on a live one', () => {
  const document = page('old').open();
  document.write('<title>New</title><p>a');
  document.writeln('b');
  document.close();
  expect([document.title, document.body.innerHTML]).toEqual(['New', '<p>ab\n</p>']);
  tapped(document);
  expect(() => document.write('x')).toThrow(failure('DOCUMENT_LIVE'));
});

test('what needs a screen names session.measure', () => {
  const { body, defaultView } = page();
  for (const read of [
    () => body.offsetWidth,
    () => body.scrollTop,
    () => body.getBoundingClientRect(),
    () => defaultView.innerWidth,
  ]) {
    expect(read).toThrow(failure('NEEDS_SCREEN', /session\.measure/));
  }
});

test('XML goes through DOMParser, implementation and XMLSerializer', () => {
  const { defaultView: window, implementation } = page();
  const parse = (source) => new window.DOMParser().parseFromString(source, 'text/xml');
  const markup = '<a xmlns="urn:x"><?p d?><![CDATA[<]]><B/></a>';
  expect(new window.XMLSerializer().serializeToString(parse(markup).cloneNode(true))).toBe(markup);
  expect(parse('<a>').querySelector('parsererror').textContent).toMatch(/line 1/);
  expect(implementation.createDocument(SVG, 'svg').contentType).toBe('image/svg+xml');
});

test("a window's constructors recognise nodes and make them", () => {
  const { defaultView: window, body } = page('<input>');
  for (const name of ['HTMLInputElement', 'HTMLElement', 'Element', 'Node', 'EventTarget'])
    expect(body.firstChild instanceof window[name]).toBe(true);
  expect(body instanceof window.HTMLInputElement).toBe(false);
  expect(body.querySelectorAll('*') instanceof window.NodeList).toBe(true);
  body.append(new window.Text('a'), new window.Option('b', 'c'));
  expect(inspect(body)).toBe('<body><input>a<option value="c">b</option></body>');
});
