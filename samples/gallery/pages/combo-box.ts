import { createRequire } from 'node:module';
import { type App, readForm } from 'domcast';
import { ComboBox } from 'domcast/components';
import type { Countries } from 'world-countries';

export const about = {
  title: 'ComboBox',
  summary: 'A text field whose choices come from a function on the server.',
  group: 'Forms',
};

const all: Countries = createRequire(import.meta.url)('world-countries');
const countries = all
  .map(({ cca2, name, capital }) => ({ value: cca2, label: name.common, capital: capital[0] ?? '' }))
  .sort((a, b) => a.label.localeCompare(b.label, 'en'));

const plain = (text: string): string => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();

/** Those whose name starts with the text come first. */
function search(text: string) {
  const wanted = plain(text.trim());
  const found = countries.filter(({ label, capital }) => plain(`${label}\n${capital}`).includes(wanted));
  return new Set([...found.filter(({ label }) => plain(label).startsWith(wanted)), ...found]);
}

export default function (app: App): void {
  app.page('/gallery/combo-box', new URL('./combo-box.html', import.meta.url), ({ document }) => {
    const form = document.querySelector('form')!;
    new ComboBox(document.querySelector('#destination')!, {
      search,
      renderer(element, { label, capital }) {
        element.append(label, ' ', Object.assign(document.createElement('small'), { textContent: capital }));
      },
    });
    form.addEventListener('submit', () => {
      document.querySelector('output')!.textContent = `The form holds ${JSON.stringify(readForm(form))}`;
    });
  });
}
