// Extensions, translators, widgets and policies share the page with the mirror.

import { ElementList } from 'domcast';
import { expect, test } from '../support/live.ts';

/** Makes the viewer miss more than its log holds, so that it comes back to a snapshot. */
async function forceSnapshot(live) {
  const { repairs } = live.app.stats();
  live.proxy.down = true;
  live.proxy.cut();
  for (let turn = 0; turn < 5; turn++) {
    live.document.title = `${turn}`.repeat(200);
    await new Promise(setImmediate);
  }
  live.proxy.down = false;
  await live.flush();
  expect(live.app.stats().repairs).toBe(repairs + 1);
}
const FORGETFUL = { proxy: {}, app: { limits: { replayBytes: 400 } } };

test('after a translator has swapped text nodes, a changed one shows once and the others stay translated', async ({
  open,
}) => {
  const { page, $, flush } = await open('<h1>Count</h1><p>0</p>');
  const translate = (selector) =>
    page.evaluate((selector) => {
      const text = document.querySelector(selector).firstChild;
      const font = document.createElement('font');
      font.innerHTML = `<font>[${text.data}]</font>`;
      text.replaceWith(font);
    }, selector);
  await translate('h1');
  for (const write of [
    () => ($('p').firstChild.data = '1'),
    () => ($('p').textContent = '2'),
    () => $('p').replaceChildren('3', '4'),
  ]) {
    await translate('p');
    write();
    await flush();
    expect([await page.textContent('h1'), await page.innerHTML('p')]).toEqual(['[Count]', $('p').textContent]);
  }
  $('h1').textContent = 'Total';
  await flush();
  expect(await page.innerHTML('h1')).toBe('Total');
});

test('nodes that an extension added before adoption stay, and a new row lands in its place', async ({ open }) => {
  const before = (page) =>
    page.addInitScript(() => {
      const add = () => {
        const foreign = (name) => Object.assign(document.createElement(name), { className: 'foreign' });
        document.documentElement.append(foreign('div'));
        document.head.prepend(foreign('style'));
        document.body.prepend(foreign('div'));
        document.querySelector('li').before(foreign('li'));
        document.querySelector('li:last-child').before(foreign('li'));
      };
      window.addEventListener('readystatechange', add, { capture: true, once: true });
    });
  const mount = (_, $) => ({ list: new ElementList($('ul'), { removePattern: false }) });
  const { page, list, flush, app } = await open('<div><ul><li>a</li><li>b</li><li>c</li></ul></div>', mount, {
    before,
  });
  list.insertElementAt(1, 'new');
  await flush();
  expect(await page.locator('li').allTextContents()).toEqual(['', 'a', 'new', 'b', '', 'c']);
  list.removeAllElements();
  await flush();
  expect([await page.locator('li').count(), await page.locator('.foreign').count(), app.stats().repairs]).toEqual([
    2, 5, 1,
  ]);
});

test("a widget's class, style and sibling outlast the server's own class, and a snapshot", async ({ open }) => {
  const live = await open('<title></title><p><select class="plain old"></select></p>', undefined, FORGETFUL);
  const read = () => live.page.evaluate(() => document.querySelector('p').innerHTML);
  await live.page.evaluate(() => {
    const select = document.querySelector('select');
    select.classList.add('enhanced');
    select.style.display = 'none';
    select.after(document.createElement('span'));
  });
  live.$('select').classList.replace('old', 'new');
  await live.flush();
  expect(await read()).toBe('<select class="plain new enhanced" style="display: none;"></select><span></span>');
  live.proxy.cut();
  live.$('select').className = 'last';
  await forceSnapshot(live);
  expect(await read()).toBe('<select class="last enhanced" style="display: none;"></select><span></span>');
});

test('the children of an ignored element are left alone, by changes and by a snapshot', async ({ open }) => {
  const live = await open('<title></title><div data-domcast-ignore><p>loading</p></div>', undefined, FORGETFUL);
  await live.page.evaluate(() => Object.assign(document.querySelector('div'), { innerHTML: '<canvas></canvas>' }));
  live.$('p').textContent = 'changed';
  live.$('div').append('more');
  live.$('div').title = 'mirrored';
  await live.expectMirrored();
  await forceSnapshot(live);
  await live.expectMirrored();
  expect(await live.page.innerHTML('div')).toBe('<canvas></canvas>');
});

test('a snapshot keeps scroll positions, focus and typed text', async ({ open }) => {
  const markup =
    '<title></title><input><div style="height: 50px; overflow: auto"><p style="height: 500px">x</p></div><hr style="height: 3000px">';
  const live = await open(markup, undefined, FORGETFUL);
  await live.page.fill('input', 'draft');
  await live.page.evaluate(() => [document.querySelector('div').scrollTo(0, 70), scrollTo(0, 300)]);
  await forceSnapshot(live);
  await live.expectMirrored();
  const kept = await live.page.evaluate(() => [
    document.querySelector('div').scrollTop,
    scrollY,
    document.activeElement.value,
  ]);
  expect(kept).toEqual([70, 300, 'draft']);
});

test("under a policy that refuses style attributes, the first page's are put back", async ({ open }) => {
  const mount = ({ response }) => response.setHeader('content-security-policy', "default-src 'self'");
  const { page, expectMirrored } = await open('<div style="width: 12px;"></div>', mount);
  await expectMirrored();
  expect(await page.evaluate(() => document.querySelector('div').offsetWidth)).toBe(12);
});

test('under a strict policy and Trusted Types, styles change and repairs work with no violation', async ({ open }) => {
  const before = (page) =>
    page.addInitScript(() => {
      window.violations = [];
      document.addEventListener('securitypolicyviolation', (event) => window.violations.push(event.violatedDirective));
    });
  const mount = (session, $) => {
    session.response.setHeader(
      'content-security-policy',
      "default-src 'self'; require-trusted-types-for 'script'; trusted-types 'none'",
    );
    $('button').addEventListener('click', () => {
      $('div').style.width = '123px';
      $('div').innerHTML = '<p style="height: 7px;">new</p>';
    });
  };
  const live = await open('<title></title><button>Go</button><div></div>', mount, { before, ...FORGETFUL });
  await live.page.click('button');
  await expect.poll(() => live.page.textContent('div')).toBe('new');
  await forceSnapshot(live);
  await live.expectMirrored();
  const seen = await live.page.evaluate(() => [
    document.querySelector('div').offsetWidth,
    document.querySelector('p').offsetHeight,
    window.violations,
  ]);
  expect(seen).toEqual([123, 7, []]);
});

test('of a label, a wrapped select and a button, the server removes just the first two', async ({ open }) => {
  const { page, $, flush, app } = await open('<p><label>a</label><select></select><button>b</button></p>');
  await page.evaluate(() => {
    const [select, wrapper] = [document.querySelector('select'), document.createElement('span')];
    select.replaceWith(wrapper);
    wrapper.append(select);
  });
  $('label').remove();
  $('select').remove();
  await flush();
  expect([await page.innerHTML('p'), app.stats().repairs]).toEqual(['<span></span><button>b</button>', 0]);
});

test('a wrapper moves with its node, and a new sibling does not land in it', async ({ open }) => {
  const { page, $, flush } = await open('<p><b>1</b><i>2</i></p>');
  await page.evaluate(() => {
    const [node, wrapper] = [document.querySelector('b'), document.createElement('span')];
    node.replaceWith(wrapper);
    wrapper.append(node);
  });
  $('p').append($('b'), '3');
  await flush();
  expect(await page.innerHTML('p')).toBe('<i>2</i><span><b>1</b></span>3');
});

test('a node that a script has moved out still bubbles to its parent, and goes with it', async ({ open }) => {
  const heard = [];
  const mount = (_, $) => $('p').addEventListener('click', ({ target }) => heard.push(target.localName));
  const { page, $, flush } = await open('<p><button>Go</button></p>', mount);
  await page.evaluate(() => document.body.append(document.querySelector('button')));
  await page.click('button');
  await expect.poll(() => heard).toEqual(['button']);
  $('p').remove();
  await flush();
  expect(await page.locator('button').count()).toBe(0);
});

test("a script's declarations hold while the server changes others", async ({ open }) => {
  const { page, $, flush } = await open('<p style="--gap: 3px; top: 1px; left: 1px; padding: var(--gap)">x</p>');
  await page.evaluate(() => Object.assign(document.querySelector('p').style, { width: '50px', top: '' }));
  Object.assign($('p').style, { color: 'red', left: '', padding: '', margin: 'var(--gap)' });
  await flush();
  const read = (p) => ['width', 'top', 'left', 'color', 'padding', 'margin'].map((name) => p.style[name]);
  expect(await page.evaluate(`(${read})(document.querySelector('p'))`)).toEqual([
    '50px',
    '',
    '',
    'red',
    '',
    'var(--gap)',
  ]);
});

test('what stands in for a node goes when the server removes that node, and nothing else does', async ({ open }) => {
  const { page, $, flush } = await open('<p>Hello<b>!</b><i></i>there</p>');
  await page.evaluate(() => {
    for (const node of [...document.querySelector('p').childNodes]) {
      const name = node.localName === 'i' ? 'svg' : 'font';
      if (node.localName !== 'b')
        node.replaceWith(Object.assign(document.createElement(name), { textContent: node.data }));
    }
  });
  $('p').firstChild.remove();
  $('i').remove();
  await flush();
  expect(await page.innerHTML('p')).toBe('<b>!</b><font>there</font>');
});

test("an event's detail crosses as far as it can", async ({ open }) => {
  const heard = [];
  const mount = (_, $) => $('p').addEventListener('odd', ({ detail }) => heard.push(detail));
  const { page, $ } = await open('<p></p>', mount);
  await page.evaluate(() => {
    const p = document.querySelector('p');
    const loop = { count: 1n, p, window, stranger: document.createElement('b') };
    loop.loop = loop;
    const trap = Object.defineProperty({}, 'value', { enumerable: true, get: () => p.no.such });
    for (const detail of [loop, p, trap, 'last']) p.dispatchEvent(new CustomEvent('odd', { detail }));
  });
  await expect.poll(() => heard.length).toBe(4);
  const [{ p, ...rest }, itself, ...others] = heard;
  expect([p === $('p'), itself === p, rest, others]).toEqual([
    true,
    true,
    { count: '1', stranger: null },
    [null, 'last'],
  ]);
});

test('a select whose options a script has rebuilt still goes both ways', async ({ open }) => {
  const { page, $, flush } = await open('<select><option>a</option><option>b</option><option>c</option></select>');
  await page.evaluate(() => (document.querySelector('select').innerHTML += ''));
  $('select').value = 'c';
  await flush();
  expect(await page.inputValue('select')).toBe('c');
  await page.selectOption('select', 'b');
  await expect.poll(() => $('select').value).toBe('b');
});
