import { expect, SLOW_LINK, settled, test } from '../support/live.ts';

const CLIPBOARD = { permissions: ['clipboard-read', 'clipboard-write'] };
const clipboardOf = (page) => page.evaluate(() => navigator.clipboard.readText());

/** Answers each confirm with the next of `answers`, and returns the questions. */
function answering(page, ...answers) {
  const questions = [];
  page.on('dialog', (dialog) => {
    questions.push(dialog.message());
    return answers.shift() ? dialog.accept() : dialog.dismiss();
  });
  return questions;
}

test('a Copy button copies in the browser, with the link down', async ({ open }) => {
  const row = (text) => `<li><input value="${text}"><button data-domcast-copy="input">Copy</button></li>`;
  const { page, proxy } = await open(`<ul>${row('one')}${row('two')}</ul>`, undefined, { proxy: {}, ...CLIPBOARD });
  proxy.down = true;
  proxy.cut();
  await page.locator('input').last().fill('typed <b>');
  await page.locator('button').last().click();
  await page.waitForSelector('li:last-child [data-domcast-copied]');
  expect(await clipboardOf(page)).toBe('typed <b>');
});

test('copying works where a page has no navigator.clipboard, and the server can hear of it', async ({ open }) => {
  let copies = 0;
  const { page } = await open(
    '<pre>a\nb</pre><button data-domcast-copy="pre">Copy</button>',
    (_, $) => $('button').addEventListener('domcast:copy', () => copies++),
    CLIPBOARD,
  );
  await page.evaluate(() => Object.defineProperty(navigator, 'clipboard', { configurable: true }));
  await page.click('button');
  await expect.poll(() => copies).toBe(1);
  await page.evaluate(() => delete navigator.clipboard);
  expect(await clipboardOf(page)).toBe('a\nb');
});

test('confirm asks once for a click and the submit that follows, and a no sends neither', async ({ open }) => {
  const heard = [];
  const { page } = await open(
    '<form data-domcast-confirm="Send?"><input><button data-domcast-confirm="Pay?">Pay</button></form>',
    (_, $) => {
      for (const type of ['click', 'submit']) $('form').addEventListener(type, () => heard.push(type));
      $('form').addEventListener('mouseover', () => {});
    },
  );
  const questions = answering(page, false, true);
  await page.click('button');
  await page.click('button');
  await settled(page);
  expect(questions).toEqual(['Pay?', 'Pay?']);
  expect(heard).toEqual(['click', 'submit']);
});

test('a declined form is neither sent nor cleared', async ({ open }) => {
  const lines = [];
  const { page } = await open('<form data-domcast-confirm="Send?" data-domcast-clear><input></form>', (_, $) =>
    $('form').addEventListener('submit', () => lines.push($('input').value)),
  );
  answering(page, false, true);
  await page.fill('input', 'draft');
  await page.keyboard.press('Enter');
  expect(await page.inputValue('input')).toBe('draft');
  await page.keyboard.press('Enter');
  await settled(page);
  expect(lines).toEqual(['draft']);
  expect(await page.inputValue('input')).toBe('');
});

test('a no cancels the default action of a link, a box and a select', async ({ open }) => {
  const changes = [];
  const { page, $ } = await open(
    `<a href="#gone" data-domcast-confirm="Leave?">Leave</a>
     <label data-domcast-confirm="Tick?"><input type="checkbox"><span>Box</span></label>
     <select data-domcast-confirm="Change?"><option>a<option>b<option>c</select>`,
    ({ document }) => document.addEventListener('change', ({ target }) => changes.push(target.value)),
  );
  const questions = answering(page, false, false, true, true, false);
  await page.click('a');
  await page.click('span');
  expect(await page.isChecked('input')).toBe(false);
  await page.click('span');
  await page.focus('select');
  await page.keyboard.press('ArrowDown');
  await page.keyboard.press('ArrowDown');
  await settled(page);
  expect(questions).toEqual(['Leave?', 'Tick?', 'Tick?', 'Change?', 'Change?']);
  expect(page.url()).not.toContain('#');
  expect(changes).toEqual(['on', 'b']);
  expect([await page.inputValue('select'), $('select').value]).toEqual(['b', 'b']);
});

test("a fast typist's lines each start clean, even the same line twice", async ({ open }) => {
  const lines = [];
  const mount = (_, $) =>
    $('form').addEventListener('submit', () => {
      lines.push($('input').value);
      $('input').value = '';
    });
  const { page } = await open('<form data-domcast-clear><input autofocus></form>', mount, SLOW_LINK);
  await page.locator('input').pressSequentially('one\nha\nha\nnext');
  await settled(page);
  expect(lines).toEqual(['one', 'ha', 'ha']);
  expect(await page.inputValue('input')).toBe('next');
});

test('lines that cannot be delivered go back into the field', async ({ open }) => {
  const live = await open(
    '<form data-domcast-clear><input autofocus></form>',
    ({ id }, $) => {
      $('form').title = `A form for ${id} alone`;
      $('form').addEventListener('submit', () => {});
    },
    { proxy: {}, app: { limits: { resumeMs: 1 } } },
  );
  const { page, proxy, session } = live;
  await page.locator('input').pressSequentially('sent\n');
  await settled(page);
  proxy.down = true;
  proxy.cut();
  await expect.poll(() => session.signal.aborted).toBe(true);
  await page.locator('input').pressSequentially('one\ntwo\nthr');
  proxy.down = false;
  await expect.poll(() => live.$('input').value).toBe('one two thr');
  expect(await page.inputValue('input')).toBe('one two thr');
});

test('clear with a selector leaves the other fields, and text that is too large to send stays', async ({ open }) => {
  const { page } = await open(
    '<form data-domcast-clear="textarea"><input><textarea></textarea><button>Send</button></form>',
    (_, $) => $('form').addEventListener('submit', () => {}),
    { app: { limits: { messageBytes: 2000 } } },
  );
  await page.fill('input', 'Ada');
  await page.fill('textarea', 'x'.repeat(3000));
  await page.click('button');
  expect(await page.inputValue('textarea')).toHaveLength(3000);
  await page.fill('textarea', 'short');
  await page.click('button');
  expect([await page.inputValue('input'), await page.inputValue('textarea')]).toEqual(['Ada', '']);
});

test('follow keeps to the end, except while the user has scrolled away', async ({ open }) => {
  const { page, $, flush } = await open(
    `<div data-domcast-follow style="height:100px;overflow:auto">${'<p>old</p>'.repeat(20)}</div>`,
  );
  const scroller = page.locator('div');
  const gap = () => scroller.evaluate((div) => Math.round(div.scrollHeight - div.clientHeight - div.scrollTop));
  const add = () => {
    $('div').append($('p').cloneNode(true));
    return flush();
  };
  expect(await gap()).toBe(0);
  for (let line = 0; line < 3; line++) {
    $('p').remove();
    await add();
    expect(await gap()).toBe(0);
  }
  await scroller.evaluate((div) => div.scrollTo(0, 50));
  await add();
  expect(await scroller.evaluate((div) => div.scrollTop)).toBe(50);
  await scroller.evaluate(
    (div) =>
      new Promise((resolve) => {
        div.addEventListener('scroll', resolve);
        div.scrollTo(0, 1e6);
      }),
  );
  await add();
  expect(await gap()).toBe(0);
});
