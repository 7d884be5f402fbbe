// @isolated

import 'domcast/globals';
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { promisify } from 'node:util';
import * as Plot from '@observablehq/plot';
import * as d3 from 'd3';
import { parseDocument } from 'domcast';
import { redisBackplane } from 'domcast/redis';
import sqlite from 'node-sqlite3-wasm';
import { vi } from 'vitest';
import { connect } from '../support/client.ts';
import { expect, test, testApp } from '../support/live.ts';
import { describeWithRedis, startRedis } from '../support/redis.ts';

const SVG = 'http://www.w3.org/2000/svg';
const run = (code) => promisify(execFile)(process.execPath, ['--import', 'tsx', '--input-type=module', '-e', code]);

test('without the import, nothing global is defined, and a React that came too early is named', async () => {
  const { stdout } = await run(`
    const before = Object.getOwnPropertyNames(globalThis);
    await import('./server/index.ts');
    console.log(Object.getOwnPropertyNames(globalThis).filter((name) => !before.includes(name)));
    await import('react-dom/client');
    await import('./server/react/index.ts').catch(({ code }) => console.log(code));`);
  expect(stdout).toBe('[]\nGLOBALS_TOO_LATE\n');
});

test('a node from the global document is adopted by the page that it is put in', async ({ open }) => {
  const { page, $, expectMirrored } = await open('<main></main>', (_, find) => {
    const button = document.createElement('button');
    button.append(new Text('Press'));
    button.addEventListener('click', () => button.replaceChildren('Pressed'));
    find('main').append(button);
  });
  await page.click('button');
  await page.getByText('Pressed').waitFor();
  expect($('button')).toBeInstanceOf(HTMLButtonElement);
  expect($('button').ownerDocument).not.toBe(document);
  expect(window.document).toBe(document);
  await expectMirrored();
});

test('writes to the global document warn once, and name ownerDocument', async () => {
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  document.title = 'Ada';
  await expect
    .poll(() => warn)
    .toHaveBeenCalledWith(expect.stringMatching(/<title>.*ownerDocument/), { code: 'GLOBAL_DOCUMENT' });
  document.body.append('Bo');
  await new Promise(setImmediate);
  expect(warn).toHaveBeenCalledOnce();
  warn.mockRestore();
});

test('no member of any window, document or element needs a screen', () => {
  const own = parseDocument('<p style="color: red"></p><svg></svg>');
  const [p, svg] = own.body.children;
  const refused = [];
  for (const holder of [own.defaultView, own, p, svg]) {
    for (let at = holder; at; at = Object.getPrototypeOf(at)) {
      for (const [name, { get, value }] of Object.entries(Object.getOwnPropertyDescriptors(at))) {
        if (typeof (get ?? value) === 'function' && `${get ?? value}`.includes('needsScreen')) refused.push(name);
      }
    }
  }
  expect(refused).toEqual([]);
  expect([window.devicePixelRatio, p.offsetWidth, svg.getBBox().width, getComputedStyle(p).color]).toEqual([
    1,
    0,
    0,
    'red',
  ]);
});

test('setting scrollTop still scrolls the browser', async ({ open }) => {
  const { page, $, flush } = await open(
    '<div style="height: 50px; overflow: auto"><p style="height: 500px"></p></div>',
  );
  $('div').scrollTop = 30;
  await flush();
  expect(await page.$eval('div', (div) => div.scrollTop)).toBe(30);
});

test('transforms are read as Chromium reads them', async ({ visit }) => {
  const read = ([namespace, attributes, styles]) => {
    const entries = (matrix) => matrix && [...'abcdef'].map((name) => Math.round(matrix[name] * 1000) + 0);
    const group = document.createElementNS(namespace, 'g');
    const fromAttribute = (text) => {
      group.setAttribute('transform', text);
      const list = group.transform.baseVal;
      return [list.numberOfItems, entries(list[0]?.matrix), entries(list.consolidate()?.matrix)];
    };
    return [attributes.map(fromAttribute), styles.map((text) => entries(new WebKitCSSMatrix(text)))];
  };
  const cases = [
    SVG,
    ['', 'translate(3)', 'translate(1e1-2.5) scale(2)', 'rotate(30 4,5),skewX(10) skewY(-5)', 'matrix(1 2 3 4 .5.6)'],
    ['none', 'translateX(4px) rotate(0.25turn)', 'scale(2, 3) translateY(-1px) skew(10deg, 0.1rad)', 'scaleY(50%)'],
  ];
  const page = await visit('about:blank', { live: false });
  expect(read(cases)).toEqual(await page.evaluate(read, cases));
});

test("D3's transitions of styles and axes run to their end, and Plot draws", async () => {
  const own = parseDocument('<svg><g></g></svg><p style="opacity: 0"></p>');
  const axis = (top) => d3.axisBottom(d3.scaleLinear([0, top], [0, 100])).tickValues([5]);
  const group = d3.select(own).select('g').call(axis(10));
  const text = d3
    .select(own)
    .select('p')
    .transition()
    .duration(50)
    .style('opacity', 1)
    .style('transform', 'translateX(8px)');
  await Promise.all([text.end(), group.transition().duration(50).call(axis(20)).end()]);
  expect(own.querySelector('p').style.cssText).toBe('opacity: 1; transform: translate(8px, 0px);');
  await expect.poll(() => group.select('.tick').attr('transform')).toBe('translate(25.5, 0)');

  own.body.append(Plot.barY([3, 1, 2], { fill: (value) => `size ${value}` }).plot({ color: { legend: true } }));
  expect(own.querySelectorAll('[aria-label=bar] rect')).toHaveLength(3);
});

test('a frame runs what was asked for before it, with one time, whatever is cancelled or throws', async () => {
  const printed = vi.spyOn(console, 'error').mockImplementation(() => {});
  const times = [];
  const note = (time) => times.push(time);
  requestAnimationFrame(note);
  cancelAnimationFrame(requestAnimationFrame(note));
  requestAnimationFrame(() => {
    requestAnimationFrame(note);
    throw new Error('A bad frame');
  });
  window.requestAnimationFrame(note);
  await expect.poll(() => times).toHaveLength(3);
  expect([times[1] === times[0], times[2] > times[0], printed.mock.calls.length]).toEqual([true, true, 1]);
  printed.mockRestore();
});

test("Node's own classes, and a database driver, still work", async () => {
  const target = new EventTarget();
  const heard = once(target, 'ping');
  target.dispatchEvent(new Event('ping'));
  await heard;
  const form = parseDocument('<form><input name="dish" value="soup"></form>').forms[0];
  const data = await new Response(new FormData(form)).formData();
  expect([data instanceof FormData, data.get('dish')]).toEqual([true, 'soup']);
  const database = new sqlite.Database();
  expect(database.get('select 6 * 7 as answer')).toEqual({ answer: 42 });
  database.close();
});

describeWithRedis('with the globals', () => {
  test('an app runs on Redis, and pino logs as it does in Node', async ({ onTestFinished }) => {
    const redis = await startRedis();
    onTestFinished(() => redis.stop());
    const { app, logs } = testApp({ backplane: redisBackplane({ url: redis.url }) });
    app.page('/', { html: '<p></p>' }, async ({ log }) => {
      await app.topic('news').publish('Hello');
      log.info('Published.');
    });
    await connect(await app.listen());
    expect(logs.map(({ msg }) => msg)).toContain('Published.');
  });
});
