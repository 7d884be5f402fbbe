import { createApp } from 'domcast';
import { pino } from 'pino';
import { onTestFinished } from 'vitest';

/** An app that keeps its log lines in `logs`, and closes with the test. */
export function testApp(options = {}) {
  const logs = [];
  const logger = pino({ level: 'debug' }, { write: (line) => logs.push(JSON.parse(line)) });
  const app = createApp({ logger, ...options });
  onTestFinished(() => app.close());
  return { app, logs };
}

export const asTemplate = (source) =>
  typeof source === 'string' ? { html: /^<!doctype/i.test(source) ? source : `<!doctype html>${source}` } : source;
