import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

/** A folder that lasts for the test, with `privkey.pem` and `fullchain.pem` for localhost. */
export function makeCertificate() {
  const folder = mkdtempSync(join(tmpdir(), 'domcast-tls-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const request = 'req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost -keyout privkey.pem -out fullchain.pem';
  execFileSync('openssl', request.split(' '), { cwd: folder, stdio: 'ignore' });
  return folder;
}
