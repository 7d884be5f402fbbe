import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { diskBackplane } from 'domcast';
import { onTestFinished } from 'vitest';
import { testApp } from './live.ts';
import { startProxy } from './proxy.ts';

export async function restartable() {
  const folder = await mkdtemp(join(tmpdir(), 'domcast-'));
  const proxy = await startProxy();
  onTestFinished(() => rm(folder, { recursive: true }));
  onTestFinished(proxy.close);
  const start = async (html, mount, options) => {
    const { app } = testApp({ backplane: diskBackplane(folder), ...options });
    app.page('/', { html: `<!doctype html>${html}` }, mount);
    proxy.target = Number((await app.listen()).port);
    return app;
  };
  return { proxy, start };
}
