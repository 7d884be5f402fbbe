import { expect, test } from 'vitest';
import { launchChromium } from '../support/chromium.ts';
import { page } from './support.ts';

const TAGS =
  'div a area base q button canvas col data del details dialog embed fieldset form iframe img input label li link ' +
  'map meta meter object ol optgroup option output script select slot source style td textarea time title track video';
/** Those that are no attribute, those that depend on the browser or its screen, and those that docs/dom.md lists. */
const LEFT_OUT = /^(on.*|scroll.*|.*HTML|length|valueAsDate|autocapitalize|as|nonce|size|async|preload|width|height)$/;

function writableProperties(document) {
  const seen = new Set();
  return TAGS.split(' ').flatMap((tag) => {
    const names = [];
    for (
      let at = Object.getPrototypeOf(document.createElement(tag));
      'tagName' in at && !seen.has(at);
      at = Object.getPrototypeOf(at)
    ) {
      seen.add(at);
      for (const [name, { set }] of Object.entries(Object.getOwnPropertyDescriptors(at)))
        if (set && !LEFT_OUT.test(name)) names.push([tag, name]);
    }
    return names;
  });
}

function tryValues(properties, { document } = window) {
  return properties.flatMap(([tag, name]) =>
    [undefined, '', 'x', 'TRUE', 'post', 3, -1, 0, 2.5, true, null].map((value) => {
      const element = document.createElement(tag);
      try {
        if (value !== undefined) element[name] = value;
        const read = element[name];
        return `${tag}.${name} = ${value}: ${read?.cssText ?? read} ${element.outerHTML}`;
      } catch (error) {
        return `${tag}.${name} = ${value}: ${error.name}`;
      }
    }),
  );
}

test("writable properties read and write attributes as Chromium's do", async ({ onTestFinished }) => {
  const document = page('<base href="http://localhost/">');
  document.head.append(document.body.firstChild);
  const properties = writableProperties(document);
  expect(properties.length).toBeGreaterThan(200);
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const tab = await browser.newPage();
  await tab.setContent('<!doctype html><base href="http://localhost/">');
  expect(tryValues(properties, document.defaultView)).toEqual(await tab.evaluate(tryValues, properties));
});
