import { createApp } from 'domcast';
import { pino } from 'pino';
import { onTestFailed, onTestFinished } from 'vitest';

/**
 * An app that closes with the test. Its log lines are in `logs`, except the warnings about slow listeners, which a busy
 * machine may cause in any test: those are in `slow`.
 */
export function testApp(options = {}) {
  const logs = [];
  const slow = [];
  const write = (line) => (line.includes('listener was slow') ? slow : logs).push(JSON.parse(line));
  const logger = pino({ level: 'debug' }, { write });
  const app = createApp({ logger, ...options });
  onTestFinished(() => app.close());
  onTestFailed(() => {
    for (const line of logs.filter(({ level }) => level >= 40).slice(0, 5))
      console.error(line.msg, line.err?.stack ?? line.fault ?? '');
  });
  return { app, logs, slow };
}

export const asTemplate = (source) =>
  typeof source === 'string' ? { html: /^<!doctype/i.test(source) ? source : `<!doctype html>${source}` } : source;
