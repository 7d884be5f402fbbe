// Defines the globals that DOM libraries look for as they are imported. docs/libraries.md gives the rules.

import { windowOf } from '../dom/index.ts';
import { cancelAnimationFrame, requestAnimationFrame } from './frames.ts';
import { inertDocument } from './inert-document.ts';
import { answerScreenQuestions } from './screen.ts';
import { addTransformLists, Matrix } from './transforms.ts';

function define(holder: object, values: object): void {
  for (const [name, value] of Object.entries(values)) {
    Object.defineProperty(holder, name, { value, writable: true, configurable: true });
  }
}

/** Gives `to` each of these members of `from` that it lacks. Some of Node's load code, so none is read before its use. */
function lend(from: object, to: object, names: string[]): void {
  for (const name of names.filter((each) => !(each in to))) {
    Object.defineProperty(to, name, {
      configurable: true,
      get: () => Reflect.get(from, name),
      set(value) {
        define(this, { [name]: value });
      },
    });
  }
}

const document = inertDocument();
const window = windowOf(document);
const everyWindow: object = window.Window.prototype;
const NodeFormData = FormData;

/** The one class of Node's own that is replaced, since React's form actions call `new FormData(form)`. */
class AnyFormData extends window.FormData {
  static override [Symbol.hasInstance](value: unknown): boolean {
    // biome-ignore lint/complexity/noThisInStatic: subclasses inherit this method, and must answer for themselves
    return this === AnyFormData ? value instanceof NodeFormData : super[Symbol.hasInstance](value);
  }
}

answerScreenQuestions(window);
addTransformLists(window);
// No node is a shadow root, but Vue asks. D3 reads CSS transforms with the matrix class that no other library looks for.
define(everyWindow, { ShadowRoot: class ShadowRoot {}, WebKitCSSMatrix: Matrix });
define(everyWindow, { requestAnimationFrame, cancelAnimationFrame });

const constructors = Object.getOwnPropertyNames(everyWindow).filter((name) => /^[A-Z]/.test(name));
lend(window, globalThis, [...constructors, 'requestAnimationFrame', 'cancelAnimationFrame', 'getComputedStyle']);
lend(window, globalThis, ['matchMedia', 'devicePixelRatio']);
lend(globalThis, everyWindow, ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval', 'queueMicrotask']);
lend(globalThis, everyWindow, ['performance', 'console', 'crypto', 'fetch', 'structuredClone']);
define(globalThis, { window, document, FormData: AnyFormData });
