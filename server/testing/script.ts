// Runs the real browser script on a server-side document, so that a test sees what a browser would.

import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { compileFunction } from 'node:vm';

const sources = new Map<string, string>();

/** A module that needs a screen is not there, and so does nothing. */
function sourceOf(name: string): string {
  if (!sources.has(name)) {
    const path = join(dirname(createRequire(import.meta.url).resolve('#browser/headless/client.cjs')), `${name}.cjs`);
    sources.set(name, existsSync(path) ? readFileSync(path, 'utf8') : 'module.exports = { __esModule: true };');
  }
  return sources.get(name)!;
}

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

  function load(name: string): object {
    let module = loaded.get(name);
    if (!module) {
      module = { exports: {} };
      loaded.set(name, module);
      const scope = { ...dom, ...globalsFor(name) };
      const run = compileFunction(sourceOf(name), ['module', 'require'], {
        filename: `domcast/${name}.js`,
        contextExtensions: [scope],
      });
      run(module, (url: string) => load(/(\w+)\.js$/.exec(new URL(url).pathname)![1]!));
    }
    return module.exports;
  }
  load('client');
}
