import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

/** The path of a file that lasts for the test. Playwright takes many seconds to hand a page a large buffer. */
export function diskFile(name, content) {
  const folder = mkdtempSync(join(tmpdir(), 'domcast-upload-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}
