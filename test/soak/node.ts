// The server under test, as a process of its own. It answers each message from its parent with a report.

import { randomBytes } from 'node:crypto';
import { createApp, ElementList, parseDocument } from 'domcast';
import { pino } from 'pino';
import { addLedgers } from './ledger.ts';

const { limits, redis, journal } = JSON.parse(process.argv[2]);
/** How often each error code, or else each message, has been logged. */
const logged = {};
function write(line) {
  const { err, msg } = JSON.parse(line);
  const kind = err?.code ?? msg;
  logged[kind] = (logged[kind] ?? 0) + 1;
}
const backplane = redis && (await import('domcast/redis')).redisBackplane(redis);
const app = createApp({ limits, backplane, logger: pino({ level: 'warn' }, { write }) });

let timers = 0;
function every(ms, signal, action) {
  const timer = setInterval(action, ms);
  timers++;
  signal.addEventListener('abort', () => {
    clearInterval(timer);
    timers--;
  });
}

const COUNTER = { html: '<!doctype html><button>Add</button><output>0</output><textarea></textarea>' };

app.page('/', COUNTER, ({ document }) => {
  let count = 0;
  document.querySelector('button').addEventListener('click', () => {
    document.querySelector('output').textContent = `${++count}`;
  });
});

app.page('/notes', COUNTER, ({ document, state }) => {
  document.querySelector('output').textContent = `${state.text?.length ?? 0}`;
  document.querySelector('button').addEventListener('click', () => {
    const { value } = document.querySelector('textarea');
    Object.assign(state, { text: value, backup: `${value}.` });
  });
});

app.page('/clock', COUNTER, ({ document, signal }) => {
  every(1000, signal, () => Object.assign(document.querySelector('output'), { textContent: `${Date.now()}` }));
});

/** Text that stays large when it is compressed. */
const NOISE = randomBytes(37_500).toString('base64');

app.page('/ticker', COUNTER, ({ document, signal }) => {
  let ticks = 0;
  every(20, signal, () => {
    document.querySelector('textarea').title = NOISE + ++ticks;
    document.querySelector('output').textContent = `${ticks}`;
  });
});

app.page('/hang', COUNTER, () => new Promise(() => {}));

const entities = Array.from({ length: 9 }, (_, level) => `<!ENTITY e${level + 1} "${`&e${level};`.repeat(10)}">`);
const OUTSIZED = {
  templateBytes: () => 'x'.repeat(17 * 1024 * 1024),
  depth: () => '<a>'.repeat(100_000),
  entityBytes: () => `<!DOCTYPE a [<!ENTITY e0 "ha">${entities.join('')}]><a>&e9;</a>`,
};
app.page('/parse/:limit', COUNTER, ({ params, response }) => {
  try {
    parseDocument(OUTSIZED[params.limit](), { type: 'xml' });
  } catch (error) {
    response.status = error.message.includes(params.limit) ? 422 : 500;
  }
});

// Unlike the chat sample, it shows a line twice if it gets it twice.
const CHAT = {
  html: '<!doctype html><ol><li>${text}</li></ol><output></output><form data-domcast-clear><input></form>',
};
app.page('/chat', CHAT, async ({ document, signal }) => {
  const topic = app.topic('chat', { history: 1000 });
  const lines = new ElementList(document.querySelector('ol'));
  document.querySelector('form').addEventListener('submit', async () => {
    const text = document.querySelector('input').value;
    await topic.publish(text);
    document.querySelector('output').title = text;
  });
  await topic.subscribe((text) => lines.addElement({ text }), { signal, replay: true });
});

if (journal) addLedgers(app, journal);

process.on('SIGTERM', () => app.close().then(() => process.exit()));
process.on('message', ({ collect }) => {
  for (let round = 0; collect && round < 3; round++) globalThis.gc();
  const { user, system } = process.cpuUsage();
  process.send({ ...app.stats(), ...process.memoryUsage(), cpu: user + system, timers, logged });
});
process.on('disconnect', () => process.exit());
if (!process.connected) process.exit();
process.send((await app.listen()).href);
