// Data from world-countries, by Mohammed Le Doze and contributors, under the Open Database License 1.0.

import { createRequire } from 'node:module';
import type { Countries } from 'world-countries';
import { toSheet } from './sheet.ts';

// The package's ES module imports JSON in a way that only bundlers accept.
const all: Countries = createRequire(import.meta.url)('world-countries');

const rows = all.map(({ name, capital, region, currencies, languages, area }) => [
  name.common,
  capital.join(', '),
  region,
  Object.values(currencies)[0]?.name ?? '',
  Object.values(languages).join(', '),
  area < 0 ? '' : area.toLocaleString('en'),
]);
rows.sort((a, b) => a[0]!.localeCompare(b[0]!, 'en'));

export const countries = toSheet(
  'Countries',
  [['Country', 'Capital', 'Region', 'Currency', 'Languages', 'Area (km²)'], ...rows],
  'k',
);
