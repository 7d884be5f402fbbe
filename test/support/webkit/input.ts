// Playwright's keyboard and mouse, as WebDriver actions. The page gets trusted events.

import { setTimeout as sleep } from 'node:timers/promises';

/** WebDriver's codes for the keys that have no character. */
const KEYS = {
  Backspace: '\uE003',
  Tab: '\uE004',
  Enter: '\uE006',
  '\n': '\uE006',
  Shift: '\uE008',
  Control: '\uE009',
  ControlOrMeta: '\uE009',
  Alt: '\uE00A',
  Escape: '\uE00C',
  Space: ' ',
  PageUp: '\uE00E',
  PageDown: '\uE00F',
  End: '\uE010',
  Home: '\uE011',
  ArrowLeft: '\uE012',
  ArrowUp: '\uE013',
  ArrowRight: '\uE014',
  ArrowDown: '\uE015',
  Insert: '\uE016',
  Delete: '\uE017',
  Meta: '\uE03D',
  ...Object.fromEntries(Array.from({ length: 12 }, (_, at) => [`F${at + 1}`, String.fromCharCode(0xe031 + at)])),
};

const BUTTONS = { left: 0, middle: 1, right: 2 };

/** GTK counts two presses as a double click if they are this close, in milliseconds and in pixels. */
const DOUBLE_CLICK = { time: 400, distance: 5 };

const keyAction = (type) => (key) => {
  if (!KEYS[key] && [...key].length > 1) throw new Error(`The WebKit adapter knows no key "${key}".`);
  return { type, value: KEYS[key] ?? key };
};
const [keyDown, keyUp] = ['keyDown', 'keyUp'].map(keyAction);

export function createInput(send) {
  const perform = (type, actions) => send('POST', '/actions', { actions: [{ type, id: type, actions }] });

  const keyboard = {
    down: (key) => perform('key', [keyDown(key)]),
    up: (key) => perform('key', [keyUp(key)]),
    press(chord) {
      const keys = chord.split(/(?<=[^+])\+/);
      return perform('key', [...keys.map(keyDown), ...keys.reverse().map(keyUp)]);
    },
    async type(text, { delay = 0 } = {}) {
      for (const key of text) {
        await keyboard.press(key);
        await sleep(delay);
      }
    },
  };

  let at = [0, 0];
  let pressed = { at, time: 0 };
  const buttonAction = (type, { button = 'left' } = {}) => ({ type, button: BUTTONS[button] });

  /** Two clicks in a test are two single clicks, as in Playwright. */
  async function press(actions) {
    const isNear = at.every((value, axis) => Math.abs(value - pressed.at[axis]) <= DOUBLE_CLICK.distance);
    if (isNear) await sleep(Math.max(0, pressed.time + DOUBLE_CLICK.time + 20 - Date.now()));
    await perform('pointer', actions);
    pressed = { at, time: Date.now() };
  }

  const mouse = {
    async move(x, y, { steps = 1 } = {}) {
      const from = at;
      for (let step = 1; step <= steps; step++) {
        at = [x, y].map((to, axis) => Math.round(from[axis] + ((to - from[axis]) * step) / steps));
        await perform('pointer', [{ type: 'pointerMove', x: at[0], y: at[1], duration: 0 }]);
      }
    },
    down: (options) => press([buttonAction('pointerDown', options)]),
    up: (options) => perform('pointer', [buttonAction('pointerUp', options)]),
    async click(x, y, { clickCount = 1, ...options } = {}) {
      await mouse.move(x, y);
      const click = [buttonAction('pointerDown', options), buttonAction('pointerUp', options)];
      await press(Array(clickCount).fill(click).flat());
    },
    dblclick: (x, y, options) => mouse.click(x, y, { ...options, clickCount: 2 }),
    wheel: (deltaX, deltaY) => perform('wheel', [{ type: 'scroll', x: at[0], y: at[1], deltaX, deltaY }]),
  };

  return { keyboard, mouse };
}
