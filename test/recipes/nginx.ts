import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { start } from './support.ts';

const isThere = (program) => !spawnSync(program, ['-v']).error;
const nginx = ['nginx', '/usr/sbin/nginx'].find(isThere);
export const missing = [nginx ?? 'nginx', 'redis-server', 'openssl']
  .filter((program) => !isThere(program))
  .join(' and ');
export const skip = missing !== '' && !process.env.CI;
if (skip) process.stderr.write(`Skipped the nginx tests: install ${missing}.\n`);

/** Runs nginx in one process, with all its files in `folder`. `site` goes in the `http` block, and listens on `port`. */
export async function runNginx(folder, port, site) {
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((name) => `${name}_temp_path ${name};`);
  writeFileSync(
    join(folder, 'nginx.conf'),
    `daemon off; master_process off; pid nginx.pid; events {} http { ${temporary.join(' ')} ${site} }`,
  );
  await start(nginx, ['-p', folder, '-c', 'nginx.conf', '-e', 'stderr'], port);
}
