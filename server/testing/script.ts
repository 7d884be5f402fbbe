// Runs the real browser script on a server-side document, so that a test sees what a browser would.

import { compileFunction } from 'node:vm';
import sources from '#built/headless';

/** A module that needs a screen is not there, and so does nothing. */
const sourceOf = (name: string): string => sources[`${name}.cjs`] ?? 'module.exports = { __esModule: true };';

/** The DOM's constructors, which the script knows as globals. */
function constructorsOf(window: Window): Record<string, unknown> {
  const names = Object.getOwnPropertyNames(Object.getPrototypeOf(window)).filter((name) => /^[A-Z]/.test(name));
  return Object.fromEntries(names.map((name) => [name, Reflect.get(window, name)]));
}

/** The script reads past a form's named fields, through the prototype. Here no field hides a property, and some are own. */
const PLAIN_REFLECT = {
  apply: Reflect.apply,
  get: (target: object, key: string, receiver = target): unknown => Reflect.get(receiver, key),
};

/** `globalsFor` gives what a browser has and a document does not, for the script or for one of its modules. */
export function runScript(document: Document, globalsFor: (name: string) => object): void {
  const window = document.defaultView!;
  const dom = { ...constructorsOf(window), window, document, Reflect: PLAIN_REFLECT };
  const loaded = new Map<string, { exports: object }>();

  function load(name: string, url?: string): object {
    let module = loaded.get(name);
    if (!module) {
      module = { exports: {} };
      loaded.set(name, module);
      const scope = { ...dom, ...globalsFor(name) };
      const run = compileFunction(sourceOf(name), ['module', 'require', 'moduleUrl'], {
        filename: `domcast/${name}.js`,
        contextExtensions: [scope],
      });
      run(module, (wanted: string) => load(/([\w-]+)\.js$/.exec(new URL(wanted).pathname)![1]!, wanted), url);
    }
    return module.exports;
  }
  load('client');
}
