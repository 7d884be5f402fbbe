import fc from 'fast-check';
import type { Browser, Page } from 'playwright-core';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { lookupsOf } from '../../server/dom/core/lookups.ts';
import { freezeDocument, parseDocument } from '../../server/dom/index.ts';
import { launchChromium } from '../support/chromium.ts';
import { runSteps } from './random-calls.ts';

const BODIES = {
  tree:
    '<p id="a" class="a b">one <i title="Ab">two</i><b>three</b><!--c--></p><ul><li class="a">x<i id="deep">y</i></li><li></li><li>z</li></ul>' +
    '<svg viewBox="0 0 1 1"><linearGradient></linearGradient><use xlink:href="#a"></use></svg><template><u>in</u></template>end',
  // Past eight children, a lazy copy keeps siblings as runs.
  'tree, wide':
    '<li>x</li> <!--c--><b></b>t'.repeat(3) +
    `<p id="a" class="a b">${'<i title="Ab">two</i> <b>b</b>'.repeat(4)}</p><template>${'<u>in</u>t'.repeat(5)}</template>` +
    `<ul>${'<li></li><li class="a">x</li>'.repeat(3)}<li><i id="deep">y</i></li>${'<li>z</li>'.repeat(4)}</ul>end<br>`,
  tables:
    '<table><tfoot><tr><td>f</td></tr></tfoot><tbody>' +
    '<tr><th>a</th><td>b</td></tr>'.repeat(40) +
    '</tbody><thead><tr><td>h</td></tr></thead></table><table></table>',
  controls:
    '<form id="f"><label>T <input name="t" value="v" pattern="[a-z]"></label><input type="number" name="n" min="1" step="2"><input type="checkbox" name="c" checked>' +
    '<fieldset><legend><input type="radio" name="r" value="1" checked></legend><input type="radio" name="r" value="2" checked><input type="date" name="d"></fieldset>' +
    '<select name="s"><option value="">-</option><option>a</option><optgroup><option>b</option></optgroup></select><textarea name="x">t</textarea><button>go</button></form>' +
    '<form id="g"><input type="radio" name="r" value="3"><select multiple name="m"><option selected>a</option><option>b</option></select><input type="range" name="v" max="10">' +
    '<button type="reset"></button></form><input type="radio" name="r" value="4" form="f"><input type="email" name="e" form="g">',
  'controls, wide':
    `<form id="f">${'<input type="radio" name="r" value="1"> '.repeat(4)}<input type="radio" name="r" value="2" checked><input name="t" value="v">` +
    `<select name="s">${'<option>a</option>'.repeat(6)}<option selected>b</option>${'<option>5</option>'.repeat(4)}</select>` +
    '<textarea name="x">t</textarea><fieldset><input type="checkbox" name="c" checked></fieldset><button type="reset"></button></form><form id="g"></form>',
};

let browser: Browser;
let page: Page;

beforeAll(async () => {
  browser = await launchChromium();
  page = await browser.newPage();
  await page.setContent('<!doctype html><body>');
  await page.evaluate(`window.runSteps = ${runSteps}; 0`);
});
afterAll(() => browser?.close());

/** Searches a document until it has an index for each attribute that can have one. */
function indexed(document) {
  const padding = document.body.appendChild(document.createElement('div'));
  padding.innerHTML = `<form id="padding"><input type="radio" name="padding" id="field"></form>${'<br>'.repeat(1000)}`;
  const field = padding.querySelector('input');
  for (const search of [
    () => document.getElementById('none'),
    (turn) => document.getElementsByName(`none${turn}`).length,
    () => field.labels.length,
    () => field.form.elements.length,
  ]) {
    const before = lookupsOf(document).filter(({ isForTree }) => isForTree).length;
    const isDone = () => lookupsOf(document).filter(({ isForTree }) => isForTree).length > before;
    for (let turn = 0; turn < 100 && !isDone(); turn++) search(turn);
    expect(isDone()).toBe(true);
  }
  padding.insertAdjacentHTML('beforeend', '<input type="radio" name="padding" checked>');
  padding.remove();
  return document;
}

const step = fc.array(fc.noBias(fc.nat(99_999)), { minLength: 7, maxLength: 7 });

test.each(Object.keys(BODIES))(
  'random calls on %s give the results, errors and trees that Chromium gives',
  async (name) => {
    const [group] = name.split(',');
    const body = `<div id="root">${BODIES[name]}</div>`;
    const eager = () => parseDocument(`<!doctype html><body>${body}`);
    const lazy = freezeDocument(eager());
    let runs = 0;
    const property = fc.asyncProperty(fc.array(step, { maxLength: 25, size: 'max' }), async (steps) => {
      const expected = await page.evaluate(
        ([body, group, steps]) => {
          document.body.innerHTML = body;
          return JSON.stringify(window.runSteps(window, group, JSON.parse(steps)));
        },
        [body, group, JSON.stringify(steps)],
      );
      expect(runSteps(eager().defaultView, group, steps)).toEqual(JSON.parse(expected));
      expect(runSteps(lazy().defaultView, group, steps)).toEqual(JSON.parse(expected));
      if (runs++ % 3 === 0) expect(runSteps(indexed(lazy()).defaultView, group, steps)).toEqual(JSON.parse(expected));
    });
    await fc.assert(property, { seed: 3, numRuns: 300 });
  },
);
