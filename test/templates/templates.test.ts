import { readFileSync, statSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test, vi } from 'vitest';
import { defaultLimits } from '../../server/limits.ts';
import { Cache } from '../../server/templates/cache.ts';
import { scratchFolder } from '../support/folder.ts';
import { failure, templatesIn } from './folder.ts';

vi.mock('node:fs', async (original) => {
  const fs = await original();
  return { ...fs, readFileSync: vi.fn(fs.readFileSync) };
});

const textOf = (templates, source) => templates.document(source).body.textContent;

describe('lookup', () => {
  test('the first folder that has the name wins, also when its file comes later', () => {
    const root = scratchFolder({ 'dev/a.html': 'dev', 'app/a.html': 'app', 'app/sub/b.html': 'app' });
    const templates = templatesIn([join(root, 'absent'), join(root, 'dev'), pathToFileURL(join(root, 'app'))]);
    expect([textOf(templates, 'a.html'), textOf(templates, 'sub/b.html')]).toEqual(['dev', 'app']);
    writeFileSync(join(root, 'app/c.html'), 'app');
    expect(textOf(templates, 'c.html')).toBe('app');
    writeFileSync(join(root, 'dev/c.html'), 'dev');
    expect(textOf(templates, 'c.html')).toBe('dev');
  });

  test('a miss lists the places tried, and a folder is no template', () => {
    const root = scratchFolder({ 'one/a.html/inner': '', 'two/b.html': '' });
    const templates = templatesIn([join(root, 'one'), join(root, 'two')]);
    const tried = `${join(root, 'one/a.html')}\n  ${join(root, 'two/a.html')}`;
    expect(() => templates.check('a.html')).toThrow(failure('TEMPLATE_NOT_FOUND', tried));
  });

  test('a name cannot leave its folders, and does not tell what is outside', () => {
    const root = scratchFolder({ 'views/a.html': 'in', 'views-old/a.html': 'out', 'secret.html': 'out' });
    symlinkSync(join(root, 'secret.html'), join(root, 'views/link.html'));
    symlinkSync(root, join(root, 'views/up'));
    const templates = templatesIn([join(root, 'views')]);
    const names = ['../secret.html', '../absent.html', '../views-old/a.html', 'link.html', 'up/secret.html'];
    for (const name of [...names, join(root, 'secret.html')]) {
      expect(() => templates.check(name), name).toThrow(failure('TEMPLATE_OUTSIDE'));
    }
    expect(templates.files()).toEqual([]);
  });

  test('links that stay inside work, and share one parse under the real path', () => {
    const root = scratchFolder({ 'release/..a.html': 'in' });
    symlinkSync(join(root, 'release'), join(root, 'current'));
    symlinkSync('..a.html', join(root, 'release/b.html'));
    const templates = templatesIn([join(root, 'current')]);
    const real = join(root, 'release/..a.html');
    expect(['..a.html', 'b.html', real].map((name) => textOf(templates, name))).toEqual(['in', 'in', 'in']);
    expect(templates.files()).toEqual([real]);
    expect(readFileSync.mock.calls.filter(([path]) => path === real)).toHaveLength(1);
  });

  test('a URL reaches any file; with no folders given, so does the absolute path of a page but not of a fragment', () => {
    const path = join(scratchFolder({ 'a b.html': 'far' }), 'a b.html');
    expect(textOf(templatesIn([scratchFolder()]), pathToFileURL(path))).toBe('far');
    const templates = templatesIn(undefined);
    const report = vi.fn();
    expect(textOf(templates, path)).toBe('far');
    templates.fragment(templates.document(path), path, undefined, report);
    expect(report).toHaveBeenCalledWith(failure('TEMPLATE_OUTSIDE'));
  });

  test.each([
    ['<p>Hello</p>', 'TEMPLATE_NOT_FOUND', '{ html:'],
    ['a\0.html', 'TEMPLATE_NOT_FOUND', 'Tried'],
    [new URL('http://localhost/a.html'), 'TEMPLATE_INVALID', 'never fetched'],
    [undefined, 'TEMPLATE_INVALID', '{ html:'],
    [{ html: 1 }, 'TEMPLATE_INVALID', '{ html:'],
  ])('the source %j gets a clear error', (source, code, part) => {
    expect(() => templatesIn([scratchFolder()]).check(source)).toThrow(failure(code, part));
  });
});

describe('caching', () => {
  test('each copy is its own', () => {
    const templates = templatesIn([]);
    const source = { html: '<div>a</div><div>b</div>' };
    templates.document(source).querySelector('div').remove();
    expect(templates.document(source).body.innerHTML).toBe(source.html);
  });

  test('a changed file is read again, even with its old time', () => {
    const root = scratchFolder({ 'a.html': 'old' });
    const templates = templatesIn([root]);
    const before = templates.document('a.html');
    const { atime, mtime } = statSync(join(root, 'a.html'));
    writeFileSync(join(root, 'a.html'), 'newer');
    utimesSync(join(root, 'a.html'), atime, mtime);
    expect([before.body.textContent, textOf(templates, 'a.html')]).toEqual(['old', 'newer']);
  });

  test('a broken file is listed for watching, and works once mended', () => {
    const root = scratchFolder({ 'a.SVG': '<svg>' });
    const path = join(root, 'a.SVG');
    const templates = templatesIn([root]);
    expect(() => templates.check('a.SVG')).toThrow(failure('XML_MALFORMED', `${path} is malformed XML at line 1`));
    expect(templates.files()).toEqual([path]);
    writeFileSync(path, '<svg xmlns="http://www.w3.org/2000/svg"/>');
    expect(templates.document('a.SVG').contentType).toBe('image/svg+xml');
  });

  test('inline markup is parsed once, and forgotten after many others unless its source is still held', () => {
    const parse = vi.fn((markup) => markup.type);
    const cache = new Cache(defaultLimits, parse);
    const parsesOf = (text) => parse.mock.calls.filter(([markup]) => markup.text === text).length;
    const held = { html: 'held' };
    const use = () => [held, { html: 'passing' }, { html: 'passing' }].map((source) => cache.inline(source));
    use();
    expect([parsesOf('held'), parsesOf('passing')]).toEqual([1, 1]);
    for (let i = 0; i < 1000; i++) cache.inline({ html: String(i) });
    use();
    expect([parsesOf('held'), parsesOf('passing')]).toEqual([1, 2]);
    expect(cache.inline({ xml: 'passing' })).toBe('xml');
  });
});

describe('contents', () => {
  test('a stale charset declaration becomes UTF-8', () => {
    const head = '<META CHARSET=ISO-8859-2><meta HTTP-EQUIV="Content-Type" content="text/html; charset=iso-8859-2">';
    const root = scratchFolder({ 'a.html': Buffer.from(`${head}<meta content="charset=x">\r\n<P>\xb1\r\n`, 'latin1') });
    const document = templatesIn([root]).document('a.html');
    expect(document.head.innerHTML).toBe(
      '<meta charset="utf-8"><meta http-equiv="Content-Type" content="text/html; charset=utf-8"><meta content="charset=x">\n',
    );
    expect(document.body.innerHTML).toBe('<p>ą\n</p>');
  });

  test.each([
    ['templateBytes', 'a.html', 'x'.repeat(21)],
    ['depth', 'a.html', '<div>'.repeat(21)],
    ['depth', 'a.xml', '<a>'.repeat(21)],
    ['entityBytes', 'a.xml', `<!DOCTYPE a [<!ENTITY e "${'x'.repeat(21)}">]><a>&e;</a>`],
  ])('passing %s in %s names the file and the limit, for a page and for a fragment', (limit, name, content) => {
    const root = scratchFolder({ [name]: content });
    const templates = templatesIn([root], { [limit]: 20 });
    const report = vi.fn();
    templates.fragment(templates.document({ html: '' }), name, undefined, report);
    for (const part of [join(root, name), `limits.${limit}`]) {
      expect(() => templates.check(name)).toThrow(failure('LIMIT_EXCEEDED', part));
      expect(report).toHaveBeenCalledWith(failure('LIMIT_EXCEEDED', part));
    }
  });
});
