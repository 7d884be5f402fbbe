import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { Asset } from '../index.ts';

const assets = new Map<string, Asset>();

/** Adds a built file of browser/components, such as `tree.js`, to the page that `node` belongs to. Once is all. */
export function addAsset(node: Node, file: string): void {
  let asset = assets.get(file);
  if (!asset) {
    asset = new Asset(pathToFileURL(createRequire(import.meta.url).resolve(`#browser/components/${file}`)));
    assets.set(file, asset);
  }
  asset.addTo(node);
}
