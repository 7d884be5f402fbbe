/** Finds the web-platform-tests that are written with testharness.js, and says which of them a server cannot run. */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

export const FOLDERS = [
  'dom/nodes',
  'dom/events',
  'dom/traversal',
  'html/semantics/forms',
  'html/semantics/tabular-data',
];

/** What gives each need away, in a file's name, its text or its helpers' text. */
const NEEDS = {
  'a test driver': /testdriver/,
  frames: /<i?frame\b|["'`]iframe["'`]|content(Window|Document)|window\.open\(|BroadcastChannel/,
  'a server': /\.py\b|\.sub\.|\bfetch\(|XMLHttpRequest|new Worker/,
  layout:
    /getComputedStyle|ClientRect|FromPoint|\.(offset|client|scroll)(Width|Height|Top|Left)|@keyframes|\.animate\(/,
  // These change a prototype for good, and all windows share those.
  'a process of their own': /getter-tampered/,
};

/** The text of the script that the test at `path` names, if it is there. */
export function readScript(root, path, src) {
  const file = join(root, src.startsWith('/') ? '' : dirname(path), src.replace(/\?.*/, ''));
  return existsSync(file) ? readFileSync(file, 'utf8') : undefined;
}

/** The page that the tests' own server makes for a test that is only a script. */
function pageFor(path, source) {
  const helpers = Array.from(source.matchAll(/^\/\/ META: script=(.*)/gm), ([, src]) => src);
  const tags = ['/resources/testharness.js', ...helpers, `/${path}`].map((src) => `<script src="${src}"></script>`);
  return `<!doctype html><meta charset="utf-8"><div id="log"></div>${tags.join('')}`;
}

function readTest(root, path) {
  const source = readFileSync(join(root, path), 'utf8');
  const markup = path.endsWith('.js') ? pageFor(path, source) : source;
  if (!markup.includes('/resources/testharness.js')) return [];
  const helpers = Array.from(markup.matchAll(/script[^>]* src=["']?([^"'\s>]+)/g), ([, src]) => src)
    .filter((src) => !src.startsWith('/resources/testharness'))
    .map((src) => readScript(root, path, src));
  const text = [path, markup, ...helpers].join('\n');
  const need = Object.keys(NEEDS).find((name) => NEEDS[name].test(text));
  const variant = /name="?variant"? content="([^"]*)"/.exec(markup)?.[1] ?? '';
  return { path, url: `http://wpt.test/${path}${variant}`, markup, isXml: /\.(xhtml|xht|svg|xml)$/.test(path), need };
}

export const readTests = (root, folder) =>
  readdirSync(join(root, folder), { recursive: true, encoding: 'utf8' })
    .filter((file) => /\.(html?|xhtml|xht|svg|xml|any\.js|window\.js)$/.test(file))
    .filter((file) => !/(^|\/)(resources|support)\/|-manual\./.test(file))
    .sort()
    .flatMap((file) => readTest(root, `${folder}/${file}`));
