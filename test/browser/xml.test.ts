import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseDocument, serialize } from 'domcast';
import { scratchFolder } from '../support/folder.ts';
import { expect, test } from '../support/live.ts';
import { dumpTree } from '../support/trees.ts';

const XHTML = 'http://www.w3.org/1999/xhtml';
const SVG = 'http://www.w3.org/2000/svg';
const XLINK = 'http://www.w3.org/1999/xlink';
const file = (name, content) => pathToFileURL(join(scratchFolder({ [name]: content }), name));

const PAGE = `<?xml version="1.0" encoding="ISO-8859-1"?>\r
<?note kept?>\r
<!DOCTYPE html PUBLIC "-//W3C//DTD XHTML 1.0 Strict//EN" "http://www.w3.org/TR/xhtml1/DTD/xhtml1-strict.dtd">\r
<html xmlns="${XHTML}" xml:lang="fr">\r
<head><title>Caf\xe9</title><style>/*<![CDATA[*/ body > p { color: rgb(0, 128, 0) } /*]]>*/</style></head>\r
<body><p>a&nbsp;<![CDATA[<b>]]><?pi data?></p><div/><input/><button>Go</button><table><tr><td/></tr></table>\r
<template><i>inert</i></template></body></html>`;

const DRAWING = `<?xml version="1.0"?>
<!DOCTYPE svg PUBLIC "-//W3C//DTD SVG 1.1//EN" "http://www.w3.org/Graphics/SVG/1.1/DTD/svg11.dtd" [
  <!ENTITY ns_svg "${SVG}"> <!ENTITY red "fill:rgb(255,0,0)"> <!ENTITY dot "<circle r='4'/>">
]>
<svg xmlns="&ns_svg;" xmlns:ed="urn:editor" width="200" height="200">
  <ed:View ed:Zoom="2"/><defs><rect id="box" width="30" height="30"/></defs>
  <rect id="button" width="50" height="50" style="&red;"/><text y="99">0</text>
</svg>`;

test('an XHTML file is served as XHTML in UTF-8, and goes live with no repair', async ({ open }) => {
  const { page, app, expectMirrored } = await open(file('page.xhtml', Buffer.from(PAGE, 'latin1')));
  expect(await page.evaluate(() => [document.contentType, document.characterSet, document.title])).toEqual([
    'application/xhtml+xml',
    'UTF-8',
    'Café',
  ]);
  expect(await page.evaluate(() => getComputedStyle(document.querySelector('p')).color)).toBe('rgb(0, 128, 0)');
  await expectMirrored();
  expect(app.stats().repairs).toBe(0);
});

test('an XHTML page takes typing and clicks, and mirrors every kind of node', async ({ open }) => {
  const { page, $, expectMirrored } = await open({ xml: PAGE }, ({ document }, $) => {
    $('button').addEventListener('click', () => {
      const [, cdata, instruction] = $('p').childNodes;
      cdata.data = $('input').value;
      instruction.data = 'changed';
      $('p').append(document.createCDATASection('new'), document.createProcessingInstruction('New', 'one'));
      $('div').innerHTML = '<b Title="x"/><m:Note xmlns:m="urn:m" m:By="me">&eacute;</m:Note>';
      $('template').content.append(document.createElement('u'));
    });
  });
  await page.locator('input').fill('<typed>');
  await page.locator('button').click();
  await expect.poll(() => page.locator('p').textContent()).toBe('a\u00a0<typed>new');
  expect($('div').childNodes.length).toBe(2);
  await expectMirrored();
});

test('what XML cannot spell on the first page still reaches the browser', async ({ open }) => {
  const { expectMirrored } = await open({ xml: PAGE }, ({ document }, $) => {
    $('div').append('\u0001</div>', document.createComment('a--b-'), document.createElementNS(SVG, 'svg'));
    $('div').setAttributeNS(XLINK, 'xlink:href', '#');
    $('p').childNodes[1].data = 'a]]>b';
  });
  await expectMirrored();
});

test("a drawing program's SVG file is a live page", async ({ open }) => {
  const { page, app, expectMirrored } = await open(file('drawing.svg', DRAWING), ({ document }, $) => {
    $('#button').addEventListener('click', () => {
      const use = document.createElementNS(SVG, 'use');
      use.setAttributeNS(XLINK, 'xlink:href', '#box');
      document.documentElement.append(use, document.createEntityReference('dot'));
      $('text').textContent = '1';
    });
  });
  expect(await page.evaluate(() => document.contentType)).toBe('image/svg+xml');
  await page.mouse.click(40, 40);
  await expect.poll(() => page.evaluate(() => document.querySelector('text').textContent)).toBe('1');
  const painted = await page.evaluate(() => [
    getComputedStyle(document.querySelector('#button')).fill,
    document.querySelector('use').getBBox().width,
    document.querySelector('circle').getBBox().width,
  ]);
  expect(painted).toEqual(['rgb(255, 0, 0)', 30, 8]);
  await expectMirrored();
  expect(app.stats().repairs).toBe(0);
});

test('an SVG page with nothing in it goes live', async ({ open }) => {
  const { document, expectMirrored } = await open({ xml: `<svg xmlns="${SVG}"/>` });
  document.documentElement.append(document.createElementNS(SVG, 'g'));
  await expectMirrored();
});

test('XML of any vocabulary goes live', async ({ open }) => {
  const { document, expectMirrored } = await open({ xml: '<Feed><Item>one</Item></Feed>' });
  document.documentElement.append(document.createElement('Item'), 'two');
  await expectMirrored();
});

test.for([
  ['XHTML', PAGE],
  ['SVG', DRAWING],
  ['white space in attributes', '<a b="1\r\n2\t&#9;&#10;">&#13;\r\n</a>'],
  ['defaults', '<!DOCTYPE a [<!ATTLIST a t (x|y) "x" u CDATA " 3 "><!ATTLIST a u CDATA "4">]><a/>'],
  ['a repeated entity', '<!DOCTYPE a [<!ENTITY e "<b>&f;</b>"><!ENTITY f "1"><!ENTITY f "2">]><a>x&e;&e;y</a>'],
  ['an external entity', '<!DOCTYPE a [<!ENTITY e SYSTEM "absent.xml">]><a>x&e;y</a>'],
  ['names past ASCII', '<é:ü xmlns:é="urn:e" é:𐀀="1"><𐀀/></é:ü>'],
])('%s is read as the browser reads it, before and after writing', async ([, source], { visit }) => {
  const page = await visit('about:blank', { live: false });
  const read = (xml) =>
    page.evaluate(`(${dumpTree})(new DOMParser().parseFromString(${JSON.stringify(xml)}, 'application/xml'))`);
  const document = parseDocument(source, { type: 'xml' });
  expect(dumpTree(document)).toEqual(await read(source));
  expect(await read(serialize(document))).toEqual(dumpTree(document));
});
