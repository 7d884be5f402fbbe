/** Runs one test's scripts against a window, which runs none by itself. */
import { setTimeout as sleep } from 'node:timers/promises';
import { createContext, runInContext } from 'node:vm';
import { readScript } from './wpt-files.ts';

const SCRIPT_LIMIT_MS = 60_000;
const TURN_MS = 10;
/** A test is given up after this many turns in all, or this many in a row with no timer to wait for. */
const MOST_TURNS = 300;
const MOST_IDLE_TURNS = 5;

/**
 * A global scope whose names are the window's, then the elements' ids, then Node's. The last makes a script's
 * `TypeError` the one that the DOM throws.
 */
function scopeOf(window) {
  const { document } = window;
  const read = (name) => {
    if (name in window) return window[name];
    return (typeof name === 'string' && !(name in globalThis) && document.getElementById(name)) || globalThis[name];
  };
  const names = new Proxy(
    {},
    { get: (_, name) => read(name), set: (_, name, value) => Reflect.set(window, name, value) },
  );
  const scope = createContext({ globalThis: window });
  // These two must be of the script's own realm. So are the errors that its engine throws, whose class tests check.
  const own = runInContext('({ eval, Function, TypeError })', scope);
  Object.assign(scope, { eval: own.eval, Function: own.Function });
  own.TypeError.prototype.constructor = TypeError;
  return Object.setPrototypeOf(scope, names);
}

/** Gives the window what a page has besides its DOM. Returns the timers that are yet to fire. */
function furnish(window, fail) {
  const timers = new Set<NodeJS.Timeout>();
  const start = (callback, wait, ...args) => {
    const timer = setTimeout(() => {
      timers.delete(timer);
      try {
        callback(...args);
      } catch (error) {
        fail(error);
      }
    }, wait);
    timers.add(timer);
    return timer;
  };
  const stop = (timer) => timers.delete(timer) && clearTimeout(timer);
  const members = {
    parent: window,
    setTimeout: start,
    clearTimeout: stop,
    requestAnimationFrame: (callback) => start(() => callback(performance.now()), 1),
    addEventListener: window.addEventListener.bind(window),
    removeEventListener: window.removeEventListener.bind(window),
    dispatchEvent: window.dispatchEvent.bind(window),
  };
  for (const [name, value] of Object.entries(members)) {
    Object.defineProperty(window, name, { value, configurable: true, writable: true });
  }
  return timers;
}

/** Makes handlers of attributes such as `onclick`, just before an event from the window reaches their elements. */
function compileHandlers(window, scope, markup) {
  for (const type of new Set(markup.match(/(?<=\son)[a-z]+(?==)/g))) {
    const name = `on${type}`;
    const compile = (element, target) => {
      const code = element?.getAttribute?.(name);
      if (code) target[name] ??= runInContext(`(function (event) { ${code}\n})`, scope);
    };
    if (type === 'load') compile(window.document.body, window);
    else window.addEventListener(type, (event) => event.composedPath().map((node) => compile(node, node)), true);
  }
}

/** Returns the subtests, each with its `failure` if it has one, and the errors that were thrown outside them. */
export async function runPage(root, { path, markup }, window) {
  const errors: unknown[] = [];
  const fail = (error) => errors.push(error);
  const timers = furnish(window, fail);
  const scope = scopeOf(window);
  const { document, Event } = window;
  const subtests = new Set<{ name: string; status: number; message: string | null }>();
  let isDone = false;
  compileHandlers(window, scope, markup);
  process.on('unhandledRejection', fail).on('uncaughtException', fail);

  for (const script of [...document.getElementsByTagNameNS('*', 'script')]) {
    if (!/^$|javascript|module/.test(script.getAttribute('type') ?? '')) continue;
    const src = script.getAttribute('src') ?? script.getAttribute('href');
    if (src?.includes('testharnessreport')) continue;
    try {
      const code = src ? readScript(root, path, src) : script.textContent;
      runInContext(code ?? `throw new Error('A script is missing.')`, scope, { timeout: SCRIPT_LIMIT_MS });
    } catch (error) {
      fail(error);
    }
    if (!src?.endsWith('/testharness.js')) continue;
    window.setup({ output: false, explicit_timeout: true });
    window.add_test_state_callback((subtest) => subtests.add(subtest));
    window.add_completion_callback((_, { message }) => {
      if (message) fail(message);
      isDone = true;
    });
  }
  document.dispatchEvent(new Event('DOMContentLoaded', { bubbles: true }));
  window.dispatchEvent(new Event('load'));
  for (let turn = 0, idle = 0; !isDone && turn < MOST_TURNS && idle < MOST_IDLE_TURNS; turn++) {
    await sleep(TURN_MS);
    idle = timers.size ? 0 : idle + 1;
  }

  for (const timer of timers) clearTimeout(timer);
  process.off('unhandledRejection', fail).off('uncaughtException', fail);
  const results = Array.from(subtests, ({ name, status, message }) => ({
    name,
    failure: status === 0 ? undefined : (message ?? 'It did not finish.'),
  }));
  return { results, errors };
}
