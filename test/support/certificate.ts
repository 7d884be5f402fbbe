import { execFileSync } from 'node:child_process';
import { scratchFolder } from './folder.ts';

/** A folder that lasts for the test, with `privkey.pem` and `fullchain.pem` for localhost. */
export function makeCertificate() {
  const folder = scratchFolder();
  const request = 'req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost -keyout privkey.pem -out fullchain.pem';
  execFileSync('openssl', request.split(' '), { cwd: folder, stdio: 'ignore' });
  return folder;
}
