import { expect, test } from 'vitest';
import { ask, connect, load } from '../support/client.ts';
import { freePort } from '../support/port.ts';
import { listing, run } from './support.ts';

const APP = `
  import { createApp } from 'domcast';
  globalThis.app = createApp().page('/', { html: '<button></button>' }, ({ document }) =>
    document.addEventListener('click', () => {}),
  );`;

test('the Prometheus recipe reports the stats, and a scrape does not change them', async () => {
  const METRICS_PORT = await freePort();
  const source = `${APP}\n${listing('operations.md', 'Prometheus')}\nawait app.listen(Number(process.env.PORT));`;
  const { url } = await run(source, { METRICS_PORT });
  await load(url);
  const client = await connect(url);
  await client.click('button');
  await client.click('button');
  for (let scrape = 0; scrape < 2; scrape++) {
    const { text, headers } = await ask(`http://127.0.0.1:${METRICS_PORT}/metrics`);
    expect(headers['content-type']).toContain('version=0.0.4');
    expect(text.split('\n')).toEqual(
      expect.arrayContaining([
        'domcast_sessions{state="pending"} 1',
        'domcast_sessions{state="connected"} 1',
        '# TYPE domcast_events_total counter',
        'domcast_events_total 2',
        `domcast_bytes_total ${client.bytes}`,
      ]),
    );
    expect(Number(text.match(/^domcast_listener_seconds_total (.*)/m)[1])).toBeGreaterThan(0);
  }
}, 120_000);
