// The pages of the cluster soak. All that they do goes straight into a file, which a kill cannot take back.

import { randomUUID } from 'node:crypto';
import { openSync, writeSync } from 'node:fs';

export const BUTTONS = 4;
const buttons = Array.from({ length: BUTTONS }, (_, index) => `<button id="b${index}"></button>`);
const PAGE = { html: `<!doctype html>${buttons.join('')}<input><output></output>` };

/** One clock for all the processes of a machine. */
export const now = () => Number(process.hrtime.bigint()) / 1e6;

export function addLedgers(app, path) {
  const file = openSync(path, 'a');

  function ledger(page) {
    const { document, state, params } = page;
    const mount = randomUUID();
    const note = (kind, more) => {
      writeSync(file, `${JSON.stringify({ kind, page: params.name, pid: process.pid, mount, at: now(), ...more })}\n`);
    };
    state.events ??= [];
    note('mounted', { events: state.events });
    document.body.addEventListener('click', async ({ target }) => {
      const id = document.querySelector('input').value;
      const at = now();
      note('handled', { id, target: target.id });
      state.events.push(id);
      document.querySelector('output').textContent = `${state.events.length}`;
      await page.save().then(
        () => note('saved', { id, at }),
        () => {},
      );
    });
    return mount;
  }

  /** A room also keeps saying which mount it is, from a timer that knows nothing of leases. */
  function room(page) {
    const mount = ledger(page);
    const timer = setInterval(
      () =>
        ownersOf(app, page.params.name)
          .publish(mount)
          .catch(() => {}),
      250,
    );
    page.signal.addEventListener('abort', () => clearInterval(timer));
  }

  app.page('/own/:name', PAGE, ledger);
  app.sharedPage('/room/:name', PAGE, room, { scope: 'cluster' });
}

export const ownersOf = (app, name) => app.topic(`owners:${name}`, { history: 5000 });
