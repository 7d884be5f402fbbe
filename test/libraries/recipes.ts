import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { blocksIn, root } from '../../scripts/markdown.ts';

/** The functions of the manual's recipes, as they stand there. They are saved in the project, to find its packages. */
export async function loadRecipes() {
  mkdirSync(join(root, '.data'), { recursive: true });
  const folder = mkdtempSync(join(root, '.data/recipes-'));
  const recipes = {};
  for (const { file, code } of blocksIn('docs/libraries.md').filter(({ file }) => file?.startsWith('mount-'))) {
    writeFileSync(join(folder, file), code);
    Object.assign(recipes, await import(join(folder, file)));
  }
  rmSync(folder, { recursive: true });
  return recipes;
}
