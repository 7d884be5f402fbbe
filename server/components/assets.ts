import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { Asset } from '../index.ts';

const built = (file: string): Asset =>
  new Asset(pathToFileURL(createRequire(import.meta.url).resolve(`#browser/components/${file}`)));

/** The built files of browser/components. All are made now, since a page's requests may reach any node. */
export const ASSETS = {
  stylesheet: built('components.css'),
  inlineStyles: built('inline-styles.js'),
  split: built('split.js'),
  table: built('table.js'),
  tree: built('tree.js'),
  window: built('window.js'),
};
