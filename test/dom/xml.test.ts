import { createServer } from 'node:http';
import { describe, expect, test } from 'vitest';
import { freezeDocument, parseDocument, parseSource, serialize } from '../../server/dom/index.ts';
import { defaultLimits } from '../../server/limits.ts';

const XHTML = 'http://www.w3.org/1999/xhtml';
const SVG = 'http://www.w3.org/2000/svg';
const parse = (source, limits) => parseSource(source, { type: 'xml', limits: { ...defaultLimits, ...limits } });
const withSubset = (subset, body, limits) => parse(`<!DOCTYPE a [${subset}]>${body}`, limits);
const failure = (code, message) => expect.objectContaining({ code, message: expect.stringMatching(message) });
const named = (name) => expect.objectContaining({ name });
const describeNodes = (nodes) => Array.from(nodes, (node) => `${node.nodeName}=${node.textContent}`);

describe('reading', () => {
  test('CDATA, instructions, comments, the doctype and letter case are kept', () => {
    const source = '<?style a="b"?><!DOCTYPE Doc SYSTEM "d.dtd"><Doc A="1" a="2">x<![CDATA[<&]]><!--c--><?p d?></Doc>';
    const document = parse(`<?xml version="1.0" encoding="UTF-8"?>\n${source}\n`);
    expect(describeNodes(document.documentElement.childNodes)).toEqual([
      '#text=x',
      '#cdata-section=<&',
      '#comment=c',
      'p=d',
    ]);
    expect(serialize(document)).toBe(source);
  });

  test('namespaces follow their scope', () => {
    const document = parse('<a xmlns="urn:a" xmlns:p="urn:p"><p:b p:x="1" y="2"><c xmlns=""/></p:b><d/></a>');
    const elements = Array.from(document.getElementsByTagName('*'));
    expect(elements.map((element) => element.namespaceURI)).toEqual(['urn:a', 'urn:p', null, 'urn:a']);
    expect(Array.from(elements[1].attributes, (attribute) => attribute.namespaceURI)).toEqual(['urn:p', null]);
  });

  test.each([
    [`<html xmlns="${XHTML}"/>`, 'application/xhtml+xml'],
    [`<svg xmlns="${SVG}"/>`, 'image/svg+xml'],
    ['<feed/>', 'application/xml'],
  ])('the root of %s sets the content type', (source, type) => {
    expect(parse(source).contentType).toBe(type);
  });

  test('the children of an XHTML template are its content', () => {
    const template = parse(`<template xmlns="${XHTML}"><p/></template>`).documentElement;
    expect([template.childNodes.length, template.content.childNodes.length]).toEqual([0, 1]);
  });

  test('every kind of line end reads as a line feed', () => {
    expect(parse('<a>1\r\n2\r3&#13;</a>').documentElement.textContent).toBe('1\n2\n3\r');
  });

  test.each([
    ['<a>\n  <b></a>', /line 2, column 9: expected <\/b>/],
    ['<a>\r\n\r\nAT&T and\nmore</a>', /line 3, column 3: write this & as &amp;/],
    ['<a href="?x&y=1">\n;</a>', /line 1, column 12: write this &/],
    ['<a>\n&nbsp;</a>', /line 2, column 6: the entity &nbsp; is not declared/],
    ['<a b=c/>', /line 1, column 6: unquoted/],
    ['<a>\n<p:b/></a>', /line 2.*needs an xmlns:p/],
    ['<a xmlns:p="u" xmlns:q="u" p:x="" q:x=""/>', /duplicate attribute: q:x/],
    ['<a xmlns:xml="u"/>', /reserved/],
    ['<a xmlns:p=""/>', /xmlns:p is empty/],
    ['<a:b:c/>', /malformed name/],
    ['<xmlns/>', /cannot be named xmlns/],
    ['<a/><b/>', /only one root/],
    ['<a/><!DOCTYPE a>', /doctype/],
    ['<a>', /unclosed tag: a/],
    ['', /line 1, column 1: .*root element/],
    ['<!DOCTYPE a [\n <!ENTITY x>\n]><a/>', /line 2, column 2: expected an ENTITY/],
    ['<!DOCTYPE a [<!ENTITY x "50%">]><a/>', /must write % as &#37;/],
    ['<!DOCTYPE a [<!ENTITY x "&#0;">]><a/>', /not a character/],
    ['<!DOCTYPE a [<!ENTITY x "<b>">]>\n<a>&x;</a>', /line 2.*unclosed tag: b, in &x;/],
    ['<!DOCTYPE a [<!ENTITY x "</a><a>">]><a>&x;</a>', /unmatched closing tag/],
    ['<!DOCTYPE a [<!ENTITY x "<b/>">]><a c="&x;"/>', /attribute cannot hold </],
    ['<!DOCTYPE a [<!ENTITY x "&y;"><!ENTITY y "&x;">]><a>&x;</a>', /refers to itself/],
    ['<!DOCTYPE a [<!ENTITY % x "&#37;x;">%x;]><a/>', /refers to itself/],
    ['<!DOCTYPE a [<!ENTITY x SYSTEM "x" NDATA n>]><a>&x;</a>', /unparsed/],
    ['<!DOCTYPE a SYSTEM "a.dtd"><a>&notable;</a>', /external DTD is never fetched/],
  ])('%j is refused with its place and cause', (source, message) => {
    expect(() => parse(source)).toThrow(failure('XML_MALFORMED', message));
  });

  test('markup setters read in the context of their element', () => {
    const document = withSubset('<!ENTITY e "E">', '<a xmlns="urn:a" xmlns:p="urn:p"><b/></a>');
    const b = document.documentElement.firstChild;
    b.innerHTML = '<c/>&e;<p:d/>';
    expect(Array.from(b.childNodes, (node) => node.namespaceURI ?? node.data)).toEqual(['urn:a', 'E', 'urn:p']);
    expect(() => Object.assign(b, { innerHTML: '<c>' })).toThrow(named('SyntaxError'));
    expect(b.childNodes.length).toBe(3);
  });
});

describe('the doctype', () => {
  const subset = `
    <!-- <!ENTITY hidden "no"> ]> -->
    <!ELEMENT staff (name | note)*>
    <!ENTITY company "Ada &amp; Co">
    <!ENTITY company "ignored">
    <!ENTITY sign '<name title="&company;">&company;</name><?ok now?>'>
    <!ENTITY logo PUBLIC "-//logo" "logo.png" NDATA png>
    <!ENTITY % more "<!ENTITY late 'L'>"> %more;
    <!NOTATION png SYSTEM "image/png">
    <!NOTATION png SYSTEM "ignored">
    <!NOTATION gif PUBLIC "-//gif">
  `;
  const staff = () => parse(`<!DOCTYPE staff PUBLIC "-//staff" 'staff.dtd' [${subset}]><staff xmlns="urn:s"/>`);

  test.each([
    ['as parsed', staff],
    ['in a clone', () => staff().cloneNode(true)],
    ['in a template copy', () => freezeDocument(staff())()],
    ['after a round trip', () => parse(serialize(staff()))],
  ])('has its ids, subset, entities and notations %s', (_, make) => {
    const { doctype } = make();
    expect([doctype.name, doctype.publicId, doctype.systemId]).toEqual(['staff', '-//staff', 'staff.dtd']);
    expect(doctype.internalSubset).toBe(subset);
    expect(describeNodes(doctype.entities)).toEqual(['company=Ada & Co', 'sign=Ada & Co', 'logo=', 'late=L']);
    expect(doctype.entities.getNamedItem('logo')).toMatchObject({
      nodeType: 6,
      publicId: '-//logo',
      systemId: 'logo.png',
      notationName: 'png',
    });
    expect(describeNodes(doctype.entities[1].childNodes)).toEqual(['name=Ada & Co', 'ok=now']);
    expect([...doctype.notations]).toMatchObject([
      { nodeType: 12, nodeName: 'png', publicId: null, systemId: 'image/png' },
      { nodeType: 12, nodeName: 'gif', publicId: '-//gif', systemId: null },
    ]);
  });

  test('with no subset it has empty maps', () => {
    const { doctype } = parseDocument('<!doctype html>');
    expect([doctype.internalSubset, doctype.entities.length, doctype.notations.item(0)]).toEqual([null, 0, null]);
  });

  test('its maps and their entities cannot be changed', () => {
    const { entities, notations } = staff().doctype;
    expect(() => entities.removeNamedItem('logo')).toThrow(named('NoModificationAllowedError'));
    expect(() => notations.setNamedItem(notations[0])).toThrow(named('NoModificationAllowedError'));
    expect(() => Object.assign(entities[0], { systemId: 'x' })).toThrow(TypeError);
    entities[0].firstChild.data = 'changed';
    expect(entities[0].textContent).toBe('Ada & Co');
  });

  test('createEntityReference gives a fresh expansion in the namespace of the root', () => {
    const document = staff();
    const root = document.documentElement;
    root.append(document.createEntityReference('sign'), document.createEntityReference('lt'));
    expect(serialize(root)).toBe(
      '<staff xmlns="urn:s"><name title="Ada &amp; Co">Ada &amp; Co</name><?ok now?>&lt;</staff>',
    );
    expect(document.createEntityReference('sign').childNodes.length).toBe(2);
  });

  test('createEntityReference refuses what has no expansion', () => {
    expect(() => staff().createEntityReference('a;<b/>&c')).toThrow(named('InvalidCharacterError'));
    expect(() => staff().createEntityReference('absent')).toThrow(named('NotFoundError'));
    expect(() => parseDocument('').createEntityReference('amp')).toThrow(named('NotSupportedError'));
  });
});

describe('entities', () => {
  test("a drawing program's entities serve as namespaces and styles", () => {
    const { documentElement } = withSubset(
      `<!ENTITY ns_svg "${SVG}"><!ENTITY st0 "fill:#F00;\n\tstroke:none">`,
      '<svg xmlns="&ns_svg;"><path style="&st0;"/></svg>',
    );
    expect(documentElement.firstChild.namespaceURI).toBe(SVG);
    expect(documentElement.firstChild.getAttribute('style')).toBe('fill:#F00;  stroke:none');
  });

  test('text joins across the edges of an entity, and markup takes the namespaces in scope', () => {
    const { documentElement } = withSubset(
      '<!ENTITY inner "2<p:b/>3"><!ENTITY outer "&inner;<![CDATA[&outer;]]>&#38;#60;">',
      '<a xmlns:p="urn:p">1&outer;4</a>',
    );
    expect(describeNodes(documentElement.childNodes)).toEqual([
      '#text=12',
      'p:b=',
      '#text=3',
      '#cdata-section=&outer;',
      '#text=<4',
    ]);
    expect(documentElement.firstElementChild.namespaceURI).toBe('urn:p');
  });

  test("XHTML has HTML's names", () => {
    const document = parse(`<!DOCTYPE html><p xmlns="${XHTML}" title="&copy;">&nbsp;&eacute;</p>`);
    expect(serialize(document.documentElement)).toBe(`<p xmlns="${XHTML}" title="©">\u00a0é</p>`);
  });

  test('declared attributes get their defaults, even a namespace', () => {
    const document = withSubset(
      '<!ATTLIST a xmlns CDATA #FIXED "urn:a" k (x|y) "x" t NMTOKENS #IMPLIED><!ATTLIST a k CDATA "z">',
      '<a t=" 1  2 "/>',
    );
    expect(serialize(document.documentElement)).toBe('<a t="1 2" xmlns="urn:a" k="x"/>');
  });

  test('nothing external is read or fetched', async () => {
    const paths = [];
    const server = createServer((request, response) => response.end(String(paths.push(request.url))));
    await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
    const origin = `http://127.0.0.1:${server.address().port}`;
    const document = parse(
      `<!DOCTYPE a SYSTEM "${origin}/dtd" [<!ENTITY file SYSTEM "${import.meta.url}">
        <!ENTITY web SYSTEM "${origin}/web"><!ENTITY % p SYSTEM "${origin}/p">%p;]><a>[&file;&web;]</a>`,
    );
    await fetch(`${origin}/control`);
    server.close();
    expect([document.documentElement.textContent, paths]).toEqual(['[]', ['/control']]);
  });
});

describe('limits', () => {
  const laughs = (seed, declare = '', refer = '&') =>
    Array.from(
      { length: 13 },
      (_, i) => `<!ENTITY ${declare}e${i} "${i ? `${refer}e${i - 1};`.repeat(10) : seed}">`,
    ).join('');

  test.each([
    ['text', laughs('ha'), '<a>&e12;</a>'],
    ['elements', laughs('<b/>'), '<a>&e12;</a>'],
    ['nothing', laughs(''), '<a>&e12;</a>'],
    ['an attribute', laughs('ha'), '<a b="&e12;"/>'],
    ['a default', `${laughs('ha')}<!ATTLIST a b CDATA "&e12;">`, '<a/>'],
    ['parameters', `${laughs('<!--ha-->', '% ', '&#37;')}%e12;`, '<a/>'],
    ['many references', `<!ENTITY e "${'x'.repeat(50_000)}">`, `<a>${'&e;'.repeat(50_000)}</a>`],
    ['many defaults', `<!ATTLIST b c CDATA "${'x'.repeat(50_000)}">`, `<a>${'<b/>'.repeat(50_000)}</a>`],
  ])('a bomb of %s is refused', (_, subset, body) => {
    expect(() => withSubset(subset, body)).toThrow(failure('LIMIT_EXCEEDED', /limits\.entityBytes \(1048576\)/));
  });

  test('an unused bomb stays refused when asked for later', () => {
    const document = withSubset(laughs('ha'), '<a/>', { entityBytes: 100 });
    expect(document.createEntityReference('e1').textContent).toHaveLength(20);
    expect(() => document.createEntityReference('e2')).toThrow(failure('LIMIT_EXCEEDED', /entityBytes \(100\)/));
    expect(() => document.doctype.entities[12].textContent).toThrow(failure('LIMIT_EXCEEDED', /entityBytes/));
  });

  test('the entity limit is exact, in bytes', () => {
    const read = (entityBytes) => withSubset('<!ENTITY e "éé">', '<a>&e;&e;&amp;</a>', { entityBytes });
    expect(read(8).documentElement.textContent).toBe('éééé&');
    expect(() => read(7)).toThrow(failure('LIMIT_EXCEEDED', /entityBytes/));
  });

  test('the depth limit is exact, and counts elements from entities', () => {
    const read = (depth) => withSubset('<!ENTITY e "<c/>">', '<a><b>&e;</b></a>', { depth });
    expect(read(3).getElementsByTagName('c').length).toBe(1);
    expect(() => read(2)).toThrow(failure('LIMIT_EXCEEDED', /limits\.depth \(2\)/));
    expect(() => parse('<a>'.repeat(1_000_000))).toThrow(failure('LIMIT_EXCEEDED', /limits\.depth \(512\)/));
  });

  test('a long chain of entities is refused before it can use up the stack', () => {
    const chain = Array.from({ length: 20_000 }, (_, i) => `<!ENTITY e${i} "&e${i + 1};">`).join('');
    expect(() => withSubset(chain, '<a>&e0;</a>')).toThrow(failure('XML_MALFORMED', /nests over 40/));
  });
});
