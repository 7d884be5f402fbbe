import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, normalize } from 'node:path';
import { subset } from 'semver';
import { expect, test } from 'vitest';
import { pages, root } from '../../scripts/markdown.ts';

const read = (path) => readFileSync(join(root, path), 'utf8');
const sourcesIn = (folder) =>
  readdirSync(join(root, folder), { recursive: true }).flatMap((name) =>
    name.endsWith('.ts') ? join(folder, name) : [],
  );

const BELOW_SESSION = ['protocol', 'dom', 'elements', 'templates', 'mirror', 'backplane'];
const CORE = [...BELOW_SESSION, 'pages', 'session', 'transport'];
/** What each part may import, besides itself and the files that every part of the server shares. */
const MAY_IMPORT = {
  protocol: [],
  browser: ['protocol'],
  dom: [],
  elements: ['dom'],
  forms: ['dom'],
  templates: ['dom', 'elements'],
  mirror: ['dom', 'protocol'],
  backplane: [],
  redis: ['backplane'],
  timer: [],
  cli: [],
  pages: ['templates'],
  session: [...BELOW_SESSION, 'pages'],
  transport: CORE,
  cluster: CORE,
  features: [...CORE, 'cluster'],
  dev: CORE,
  components: ['index.ts', 'protocol'],
  images: ['index.ts'],
  globals: ['dom'],
  react: ['index.ts', 'dom', 'globals'],
  testing: ['index.ts', 'dom', 'pages', 'protocol'],
};

/** The one library that goes to browsers, and only to old ones. */
const BUNDLED = { 'browser/modules/inflate-by-hand.ts': 'fflate/browser' };

const partOf = (path) => path.replace(/^server\//, '').split('/')[0];

test('imports go one way', () => {
  const faults = [];
  for (const file of ['protocol', 'browser', 'server'].flatMap(sourcesIn)) {
    const part = partOf(file);
    if (part.endsWith('.ts')) continue;
    const allowed = [
      part,
      ...MAY_IMPORT[part],
      ...(file.startsWith('server') ? ['errors.ts', 'limits.ts', 'msgpack.ts'] : []),
    ];
    for (const [, target] of read(file).matchAll(/(?:from|import) '([^']+)'/g)) {
      const isWrong = target.startsWith('.')
        ? !allowed.includes(partOf(normalize(join(dirname(file), target))))
        : (target.startsWith('linkedom') && part !== 'dom') || !(file.startsWith('server') || BUNDLED[file] === target);
      if (isWrong) faults.push(`${file} imports ${target}`);
    }
  }
  expect(faults).toEqual([]);
});

/** The files that a file imports or exports from, if only for their types. */
const importsOf = (file) =>
  [...read(file).matchAll(/(?:from|import) '(\.[^']+)'/g)].map(([, target]) => join(dirname(file), target));

test.each(['mirror', 'pages', 'session', 'transport', 'cluster', 'features', 'dev'])(
  'no imports go round in server/%s',
  (part) => {
    const circles = [];
    const done = new Set();
    const follow = (file, trail) => {
      if (trail.includes(file)) circles.push([...trail.slice(trail.indexOf(file)), file].join(' > '));
      else if (partOf(file) === part && !done.has(file)) {
        for (const next of importsOf(file)) follow(next, [...trail, file]);
        done.add(file);
      }
    };
    for (const file of sourcesIn(`server/${part}`)) follow(file, []);
    expect(circles).toEqual([]);
  },
);

test('every Node that the package admits is admitted by all that it depends on', () => {
  const { node } = JSON.parse(read('package.json')).engines;
  const stricter = Object.entries(JSON.parse(read('package-lock.json')).packages).filter(
    ([, { dev, engines }]) => !dev && engines?.node && !subset(node, engines.node),
  );
  expect(stricter.map(([name, { engines }]) => `${name} ${engines.node}`)).toEqual([]);
});

test('the reference names every export', () => {
  const snapshots = readdirSync(join(root, 'test/api')).map((name) => read(`test/api/${name}`));
  const names = [...snapshots.join('').matchAll(/^export (?:abstract )?\w+ (\w+)/gm)].map(([, name]) => name);
  const reference = read('docs/reference.md');
  expect(names).toContain('createApp');
  expect(names.filter((name) => !new RegExp(`\`(new )?${name}[\`(]`).test(reference))).toEqual([]);
});

test('the error codes in the source are those in the manual', () => {
  const source = sourcesIn('server').map(read).join('');
  const used = [...source.matchAll(/'([A-Z]{3,}(?:_[A-Z]{2,})+)'/g)].map(([, code]) => code);
  const listed = [...read('docs/errors.md').matchAll(/^\| `([A-Z_]+)`/gm)].map(([, code]) => code);
  expect(new Set(used.filter((code) => !/^(ERR|RESP)_/.test(code)))).toEqual(new Set(listed));
});

test('every link in the manual leads to a page, and to a heading that it has', () => {
  const anchorsOf = (path) =>
    [...read(path).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = pages().flatMap((page) =>
    [
      ...read(page)
        .replace(/^```.*?^```$/gms, '')
        .matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g),
    ].flatMap(([link, file, anchor]) => {
      const target = file ? join(dirname(page), file) : page;
      return existsSync(join(root, target)) && (!anchor || anchorsOf(target).includes(anchor)) ? [] : `${page} ${link}`;
    }),
  );
  expect(broken).toEqual([]);
});
