import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** The cases of a folder of html5lib `.dat` files. Each maps its section names, such as `data`, to their text. */
export function readCases(folder, encoding) {
  return readdirSync(folder)
    .filter((file) => file.endsWith('.dat'))
    .sort()
    .flatMap((file) =>
      readFileSync(join(folder, file), encoding)
        .split(/^#data\n/m)
        .slice(1)
        .map((text, index) => ({ name: `${file} #${index + 1}`, ...sections(`#data\n${text}`) })),
    );
}

const HEADING = /^#(data|errors|new-errors|document-fragment|script-off|script-on|document|encoding)\n/m;

function sections(text) {
  const [, ...parts] = text.split(HEADING);
  const found = {};
  for (let i = 0; i < parts.length; i += 2) {
    found[parts[i]] = parts[i + 1].replace(parts[i] === 'data' ? /\n$/ : /\n+$/, '');
  }
  return found;
}
