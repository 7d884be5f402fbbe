import { ElementList } from 'domcast';
import fc from 'fast-check';
import { isChromium } from '../support/browser.ts';
import { expect, SLOW_LINK, settled, test, waitForStatus } from '../support/live.ts';

const caretOf = (page) =>
  page.evaluate(() => [document.activeElement.selectionStart, document.activeElement.selectionEnd]);

const rewriting = (change) => (_, $) => {
  const input = $('input');
  input.addEventListener('input', () => {
    input.value = change(input.value);
  });
};
const echoing = rewriting((value) => value);

test('an echoing field on a slow link loses no letter, and the caret stays', async ({ open }) => {
  const { page, $ } = await open('<input>', echoing, SLOW_LINK);
  await page.focus('input');
  await page.keyboard.type('abcdefghijklmnopqrst', { delay: 25 });
  await page.evaluate(() => document.activeElement.setSelectionRange(10, 10));
  await page.keyboard.type('XYZ', { delay: 120 });
  await settled(page);
  const text = 'abcdefghijXYZklmnopqrst';
  expect([await page.inputValue('input'), $('input').value, await caretOf(page)]).toEqual([text, text, [13, 13]]);
});

// Only Chromium's own protocol can drive an input method.
test.runIf(isChromium)('a composition goes on through server writes, and its result arrives once', async ({ open }) => {
  const values = [];
  const { page, $, flush } = await open('<input>', (_, $) =>
    $('input').addEventListener('input', ({ target }) => values.push(target.value)),
  );
  const keyboard = await page.context().newCDPSession(page);
  await page.focus('input');
  for (const text of ['に', 'にほ', 'にほん']) {
    await keyboard.send('Input.imeSetComposition', { text, selectionStart: text.length, selectionEnd: text.length });
    Object.assign($('input'), { className: text, value: 'from the server' });
    await flush();
    expect(await page.inputValue('input')).toBe(text);
  }
  await keyboard.send('Input.insertText', { text: '日本' });
  await settled(page);
  expect([values, $('input').value, await page.inputValue('input')]).toEqual([['日本'], '日本', '日本']);
});

test.runIf(isChromium)(
  'after a write was dropped for a composition that is then cancelled, both sides agree',
  async ({ open }) => {
    const { page, $, flush } = await open('<input>');
    const keyboard = await page.context().newCDPSession(page);
    const compose = (text) =>
      keyboard.send('Input.imeSetComposition', { text, selectionStart: text.length, selectionEnd: text.length });
    await page.fill('input', 'old');
    await expect.poll(() => $('input').value).toBe('old');
    await flush();
    await compose('に');
    $('input').value = 'server';
    await flush();
    await compose('');
    await expect.poll(() => $('input').value).toBe('old');
    expect(await page.inputValue('input')).toBe('old');
  },
);

test('half-typed text in an echoing number field is never rewritten', async ({ open }) => {
  const { page, $ } = await open('<input type="number">', echoing);
  await page.focus('input');
  for (const key of '1.5e2') {
    await page.keyboard.type(key);
    await settled(page);
  }
  expect([await page.evaluate(() => document.activeElement.valueAsNumber), $('input').valueAsNumber]).toEqual([
    150, 150,
  ]);
});

test('a listener that strips letters takes the field back, and the caret with it', async ({ open }) => {
  const { page } = await open(
    '<input value="12">',
    rewriting((value) => value.replace(/\D/g, '')),
  );
  await page.focus('input');
  await page.evaluate(() => document.activeElement.setSelectionRange(1, 1));
  await page.keyboard.type('x');
  await settled(page);
  expect([await page.inputValue('input'), await caretOf(page)]).toEqual(['12', [1, 1]]);
});

test('what is typed and clicked before the socket opens arrives, once', async ({ open }) => {
  const saved = [];
  const mount = (_, $) => $('form').addEventListener('submit', () => saved.push($('input').value));
  const { page } = await open('<form><input><button>Save</button></form>', mount, {
    proxy: { socketDelay: 2000 },
    live: false,
  });
  await page.evaluate(() => {
    document.querySelector('input').focus();
    document.execCommand('insertText', false, 'early');
    document.querySelector('button').click();
    window.statusThen = document.documentElement.dataset.domcast;
  });
  await waitForStatus(page, 'live');
  await settled(page);
  expect(saved).toEqual(['early']);
  expect(await page.evaluate(() => [window.statusThen, document.activeElement.value])).toEqual(['connecting', 'early']);
});

for (const type of ['click', 'input', 'change']) {
  test(`a ${type} listener can untick the box that was just ticked`, async ({ open }) => {
    const seen = [];
    const mount = (_, $) =>
      $('input').addEventListener(type, ({ target }) => {
        seen.push(target.checked);
        target.checked = false;
      });
    const { page, $ } = await open('<input type="checkbox">', mount, SLOW_LINK);
    for (const _ of [1, 2]) {
      await page.click('input');
      await settled(page);
      expect([await page.isChecked('input'), $('input').checked]).toEqual([false, false]);
    }
    expect(seen).toEqual([true, true]);
  });
}

test('options that are replaced and chosen from in one turn show the choice', async ({ open }) => {
  const { page, $, expectMirrored } = await open('<select><option>old</select>');
  $('select').innerHTML = '<option>a<option>b<option>c';
  $('select').selectedIndex = 2;
  await expectMirrored();
  expect([await page.inputValue('select'), $('select').value]).toEqual(['c', 'c']);
});

test('a ticking clock does not touch an open select', async ({ open }) => {
  const { page, $, flush } = await open('<time>0</time><select><option>a<option>b</select>');
  await page.evaluate(() => {
    window.touches = 0;
    const select = document.querySelector('select');
    new MutationObserver(() => window.touches++).observe(select, { subtree: true, childList: true, attributes: true });
    for (const node of [select, ...select.options]) {
      for (const key of ['value', 'selected', 'selectedIndex'])
        Object.defineProperty(node, key, { set: () => window.touches++ });
    }
  });
  await page.click('select');
  for (let tick = 1; tick <= 5; tick++) {
    $('time').textContent = `${tick}`;
    await flush();
  }
  expect(await page.evaluate(() => [window.touches, document.querySelector('time').textContent])).toEqual([0, '5']);
});

for (const way of ['with', 'without']) {
  test(`a reversed list keeps the field, its focus and its selection, ${way} moveBefore`, async ({ open }) => {
    const events = [];
    const before = (page) => way === 'with' || page.addInitScript(() => delete Element.prototype.moveBefore);
    const mount = (_, $) => {
      for (const type of ['focusout', 'focusin']) $('ul').addEventListener(type, () => events.push(type));
      new ElementList($('ul')).setElementValues(['one', 'two', 'three', 'four'].map((name) => ({ name })));
    };
    const { page, $, expectMirrored } = await open('<ul><li><input value="${name}"></li></ul>', mount, { before });
    await page.locator('input').nth(2).click();
    await page.evaluate(() => {
      window.field = document.activeElement;
      window.field.setSelectionRange(1, 3);
    });
    $('ul').append(...[...$('ul').children].reverse());
    await expectMirrored();
    await settled(page);
    expect(await page.evaluate(() => document.activeElement === window.field)).toBe(true);
    expect([await caretOf(page), events]).toEqual([[1, 3], ['focusin']]);
  });
}

test('moving a focused field that is out of view does not scroll the page', async ({ open }) => {
  const { page, $, flush } = await open('<ul><li>a</li><li><input></li></ul><hr style="height: 3000px">');
  await page.fill('input', 'typed');
  await page.evaluate(() => new Promise((resolve) => [addEventListener('scroll', () => resolve()), scrollTo(0, 1000)]));
  $('ul').prepend($('ul').lastChild);
  await flush();
  await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve))));
  expect(await page.evaluate(() => [scrollY, document.activeElement.value])).toEqual([1000, 'typed']);
});

test('a double click on a button that disables itself pays once', async ({ open }) => {
  let payments = 0;
  const mount = (_, $) =>
    $('button').addEventListener('click', () => {
      payments++;
      $('button').disabled = true;
    });
  const { page } = await open('<button><b>Pay</b></button>', mount, SLOW_LINK);
  await page.dblclick('b');
  await settled(page);
  expect(payments).toBe(1);
});

test('a form does not submit again while its listener is at work', async ({ open }) => {
  const finishers = [];
  const mount = (_, $) => $('form').addEventListener('submit', () => new Promise((resolve) => finishers.push(resolve)));
  const { page, flush } = await open('<form><button>Send</button></form>', mount);
  await page.dblclick('button');
  await flush();
  expect(finishers).toHaveLength(1);
  finishers[0]();
  await settled(page);
  await page.click('button');
  await expect.poll(() => finishers).toHaveLength(2);
  finishers[1]();
});

test('500 KB pasted in a textarea arrives', async ({ open }) => {
  const { page, $ } = await open('<textarea></textarea>');
  await page.fill('textarea', 'paste me. '.repeat(50_000));
  await expect.poll(() => $('textarea').value.length).toBe(500_000);
});

test('a value past messageBytes is reported and held back, with its submit, and the page lives on', async ({
  open,
}) => {
  const sent = [];
  const mount = (_, $) => $('form').addEventListener('submit', () => sent.push($('textarea').value));
  const { page } = await open('<form><textarea></textarea><button>Send</button></form>', mount, {
    app: { limits: { messageBytes: 4000 } },
  });
  await page.evaluate(() =>
    document.addEventListener(
      'domcast:error',
      ({ target, detail }) => (window.fault = `${target.localName} ${detail}`),
    ),
  );
  await page.fill('textarea', 'x'.repeat(5000));
  await page.click('button');
  expect(await page.evaluate(() => window.fault)).toBe('textarea too-large');
  await page.fill('textarea', 'short');
  await page.click('button');
  await expect.poll(() => sent).toEqual(['short']);
});

test('typing, ticking and server writes over a slow link end equal, with no keystroke lost', async ({ open }) => {
  const markup = `<input id="text"><input id="box" type="checkbox"><select><option>a<option>b<option>c</select>
    ${[0, 1, 2].map((n) => `<input type="radio" name="r" id="r${n}">`).join('')}<textarea></textarea>`;
  const mount = (_, $) =>
    $('#text').addEventListener('input', ({ target }) => {
      target.value = target.value.toUpperCase();
    });
  const { page, $, document, flush } = await open(markup, mount, { proxy: { delay: 40 } });
  const typed = { '#text': '', textarea: '' };
  const type = async (selector, n) => {
    typed[selector] += 'abc'[n];
    await page.evaluate((selector) => document.querySelector(selector).focus(), selector);
    await page.keyboard.type('abc'[n]);
  };
  const click = (selector) => page.evaluate((selector) => document.querySelector(selector).click(), selector);
  const steps = [
    (n) => type('#text', n),
    (n) => type('textarea', n),
    () => click('#box'),
    (n) => click(`#r${n}`),
    (n) => page.selectOption('select', 'abc'[n]),
    (n) => Object.assign($('#box'), { checked: n > 0 }),
    (n) => Object.assign($(`#r${n}`), { checked: true }),
    (n) => Object.assign($('select'), { selectedIndex: n }),
    // These write back what the server last heard, which would undo keystrokes that are still on their way.
    () => Object.assign($('#text'), { value: $('#text').value }),
    () => Object.assign($('textarea'), { value: $('textarea').value }),
  ];
  const read = (document = window.document) =>
    [...document.querySelectorAll('input, select, textarea')].map((control) => `${control.value} ${control.checked}`);

  const round = fc.array(fc.tuple(fc.nat(steps.length - 1), fc.nat(2)), { minLength: 25, maxLength: 25 });
  for (const moves of fc.sample(round, { seed: Number(process.env.SEED ?? 1), numRuns: 10 })) {
    for (const [step, n] of moves) await steps[step](n);
    await expect
      .poll(async () => {
        await settled(page);
        await flush();
        return `${await page.evaluate(read)}` === `${read(document)}`;
      })
      .toBe(true);
    expect([$('#text').value, $('textarea').value]).toEqual([typed['#text'].toUpperCase(), typed.textarea]);
  }
}, 120_000);

test('no listener runs while a field outside any form is too large to send, and each attempt is reported', async ({
  open,
}) => {
  const read = [];
  const mount = (_, $) => $('button').addEventListener('click', () => read.push($('textarea').value));
  const { page } = await open('<textarea>old</textarea><button>Send</button>', mount, {
    app: { limits: { messageBytes: 4000 } },
  });
  await page.evaluate(() => {
    window.faults = 0;
    document.addEventListener('domcast:error', () => window.faults++);
  });
  await page.fill('textarea', 'x'.repeat(5000));
  await page.waitForFunction(() => window.faults === 1);
  await page.click('button');
  await page.click('button');
  expect(await page.evaluate(() => window.faults)).toBe(3);
  await page.fill('textarea', 'short');
  await page.click('button');
  await expect.poll(() => read).toEqual(['short']);
});

test('a debounced input is heard before the submit, and before a click that removes its field', async ({ open }) => {
  const heard = [];
  const mount = (_, $) => {
    $('input').addEventListener('input', () => heard.push(`input ${$('input').value}`), { debounce: 60_000 });
    $('input').addEventListener('keyup', () => {});
    $('form').addEventListener('submit', () => heard.push('submit'));
    $('button').addEventListener('click', () => heard.push('click') && $('input').remove());
  };
  const { page } = await open('<form><input></form><button>Remove</button>', mount);
  await page.focus('input');
  await page.keyboard.type('ab');
  await page.keyboard.press('Enter');
  await page.keyboard.type('cd');
  await page.click('button');
  await expect.poll(() => heard).toEqual(['input ab', 'submit', 'input abcd', 'click']);
});

test('the user wins until a debounced listener has heard the input', async ({ open }) => {
  const heard = [];
  const mount = (_, $) => {
    $('input').addEventListener('input', () => heard.push($('input').value), { debounce: 60_000 });
    $('button').addEventListener('click', () => {});
  };
  const { page, $, flush } = await open('<input><button>Go</button>', mount);
  await page.focus('input');
  await page.keyboard.type('ada');
  await expect.poll(() => $('input').value).toBe('ada');
  $('input').value = '';
  await flush();
  expect(await page.inputValue('input')).toBe('ada');
  await page.click('button');
  await expect.poll(() => heard).toEqual(['ada']);
});

test('a listener can tidy a field while a debounced one waits', async ({ open }) => {
  const heard = [];
  const mount = (_, $) => {
    $('input').addEventListener('input', () => heard.push($('input').value), { debounce: 60_000 });
    $('input').addEventListener('input', ({ target }) => Object.assign(target, { value: target.value.toUpperCase() }));
  };
  const { page } = await open('<input><p>elsewhere</p>', mount);
  await page.focus('input');
  await page.keyboard.type('ada');
  await expect.poll(() => page.inputValue('input')).toBe('ADA');
  await page.click('p');
  await expect.poll(() => heard).toEqual(['ADA']);
});

test("Safari's Enter at the end of a composition is not a key", async ({ open }) => {
  const heard = [];
  const mount = (_, $) => $('input').addEventListener('keydown', ({ code }) => heard.push(code), { keys: ['Enter'] });
  const { page } = await open('<input>', mount);
  await page.evaluate(() => {
    for (const [keyCode, code] of [
      [229, 'composed'],
      [13, 'pressed'],
    ]) {
      const event = new KeyboardEvent('keydown', { key: 'Enter', code, bubbles: true });
      document.querySelector('input').dispatchEvent(Object.defineProperty(event, 'keyCode', { value: keyCode }));
    }
  });
  await expect.poll(() => heard).toEqual(['pressed']);
});

test.for(['date', 'number'])("the server's reset empties a half-typed %s", async (type, { open }) => {
  const { page, $, flush } = await open(`<form><input type="${type}"></form>`);
  const isHalfTyped = () => page.evaluate(() => document.querySelector('input').validity.badInput);
  await page.focus('input');
  await page.keyboard.type(type === 'date' ? '11' : '1e');
  await expect.poll(isHalfTyped).toBe(true);
  await expect
    .poll(async () => {
      $('form').reset();
      await flush();
      return isHalfTyped();
    })
    .toBe(false);
});
