import { expect, test, vi } from 'vitest';
import { dispatchBrowserEvent, listenersOf } from '../../server/dom/index.ts';
import { page, tapped } from './support.ts';

function setUp() {
  const document = page('<form><button>go</button></form>');
  return {
    document,
    window: document.defaultView,
    form: document.forms[0],
    button: document.querySelector('button'),
    tap: tapped(document),
  };
}

const send = (target, type, data = {}, pace = 0) =>
  dispatchBrowserEvent(target, { type, bubbles: true, pace, data, visitor: 'ada' });

test('listeners run down from the window and back up', () => {
  const { document, window, form, button } = setUp();
  const heard = [];
  for (const [name, target] of Object.entries({ button, form, document, window })) {
    for (const capture of [false, true])
      target.addEventListener('click', (event) => heard.push(`${name} ${event.eventPhase}`), capture);
  }
  send(button, 'click');
  expect(heard).toEqual([
    'window 1',
    'document 1',
    'form 1',
    'button 2',
    'button 2',
    'form 3',
    'document 3',
    'window 3',
  ]);
});

test("a browser's event has the class for its type, and values of the wrong type read as defaults", () => {
  const { window, button } = setUp();
  const click = send(button, 'click', {
    clientX: 4,
    clientY: 'x',
    shiftKey: true,
    altKey: {},
    relatedTarget: { nodeType: 1 },
  });
  expect(click).toBeInstanceOf(window.MouseEvent);
  expect(click).toMatchObject({
    clientX: 4,
    clientY: 0,
    shiftKey: true,
    altKey: false,
    relatedTarget: null,
    isTrusted: true,
    visitor: 'ada',
  });
  expect(send(button, 'keydown', { key: 7 }).key).toBe('');
  expect(send(button, 'picked', { detail: [1] }).detail).toEqual([1]);
});

test("a browser's click runs no default action, and the server's own does", () => {
  const { form, button } = setUp();
  const submitters = [];
  form.onsubmit = (event) => submitters.push(event.submitter);
  send(button, 'click');
  expect(submitters).toEqual([]);
  button.click();
  expect(submitters).toEqual([button]);
});

test('a listener runs only for its own pace and keys', () => {
  const { button } = setUp();
  const heard = [];
  button.addEventListener('keydown', () => heard.push('enter'), { keys: ['Enter'] });
  button.addEventListener('keydown', () => heard.push('debounced'), { debounce: 200 });
  button.addEventListener('keydown', () => heard.push('throttled'), { throttle: 200 });
  for (const [key, pace] of [
    ['a', 0],
    ['a', -200],
    ['Enter', 0],
    ['Enter', 200],
  ])
    send(button, 'keydown', { key }, pace);
  expect(heard).toEqual(['throttled', 'enter', 'debounced']);
});

test.each([
  { debounce: -1 },
  { throttle: '5' },
  { debounce: Number.NaN },
  { debounce: 1, throttle: 1 },
  { keys: 'Enter' },
  { keys: [] },
])('the options %o are refused', (options) => {
  const { button } = setUp();
  expect(() => button.addEventListener('click', () => {}, options)).toThrow(
    expect.objectContaining({ code: 'OPTION_INVALID' }),
  );
  expect(listenersOf(button)).toEqual([]);
});

test('once, a signal and a null handler each remove a listener, and the tap hears of it', () => {
  const { button, tap } = setUp();
  const controller = new AbortController();
  const listener = vi.fn();
  button.addEventListener('click', () => listener('once'), { once: true });
  button.addEventListener('click', { handleEvent: () => listener('signal') }, { signal: controller.signal });
  button.onclick = () => listener('handler');
  send(button, 'click');
  controller.abort();
  button.onclick = null;
  send(button, 'click');
  expect(listener.mock.calls.flat()).toEqual(['once', 'signal', 'handler']);
  expect(tap.of('listeners').length).toBe(6);
});

test('a listener that throws or rejects is reported, and the others still run', async () => {
  const { button, tap } = setUp();
  const last = vi.fn();
  button.addEventListener('click', () => JSON.parse('{'));
  button.addEventListener('click', () => Promise.reject(new RangeError('late')));
  button.addEventListener('click', last);
  send(button, 'click');
  await tap.of('waiting')[0][0];
  expect(tap.of('failed').map(([error]) => error.name)).toEqual(['SyntaxError', 'RangeError']);
  expect(last).toHaveBeenCalledOnce();
});

test('preventDefault is reported only where it was not declared', () => {
  const { form, button, tap } = setUp();
  const prevent = (event) => event.preventDefault();
  form.addEventListener('submit', prevent);
  button.addEventListener('keydown', prevent, { preventDefault: true });
  button.addEventListener('click', prevent);
  for (const type of ['submit', 'keydown', 'click']) send(button, type);
  expect(tap.of('undeclared').map(([event]) => event.type)).toEqual(['click']);
});

test("Node's own CustomEvent can be dispatched, stopped and cancelled", () => {
  const { form, button, document } = setUp();
  const event = new CustomEvent('picked', { detail: 3, bubbles: true, cancelable: true });
  const heard = [];
  form.addEventListener('picked', (given) => {
    heard.push(given === event, given.target === button, given.currentTarget === form, given.detail);
    given.stopPropagation();
    given.preventDefault();
  });
  document.addEventListener('picked', () => heard.push('too far'));
  expect([button.dispatchEvent(event), event.defaultPrevented, heard]).toEqual([false, true, [true, true, true, 3]]);
});

test('an onclick attribute is never run', () => {
  const button = page('<button onclick="this.remove()">').querySelector('button');
  button.click();
  expect([button.onclick, button.isConnected]).toEqual([null, true]);
});
