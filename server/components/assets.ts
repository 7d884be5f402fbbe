import files from '#built/components';
import { Asset } from '../index.ts';

const built = (file: string): Asset =>
  new Asset(new URL(`data:text/${file.endsWith('.css') ? 'css' : 'javascript'},${encodeURIComponent(files[file]!)}`));

/** The built files of browser/components. All are made now, since a page's requests may reach any node. */
export const ASSETS = {
  stylesheet: built('components.css'),
  combo: built('combo.js'),
  inlineStyles: built('inline-styles.js'),
  split: built('split.js'),
  table: built('table.js'),
  tree: built('tree.js'),
  window: built('window.js'),
};
