import { once } from 'node:events';
import { onTestFinished } from 'vitest';
import { asTemplate, testApp } from '../support/app.ts';

/** Serves one page at `/`. `sessions` gathers what each mount was given: a session, or with `shared` a room. */
export async function serve(markup, mount = () => {}, { shared, scope, path = '/', ...options } = {}) {
  const { app, logs, slow } = testApp(options);
  const sessions = [];
  const mountAndKeep = (session) => {
    sessions.push(session);
    return mount(session, (selector) => session.document.querySelector(selector));
  };
  if (shared) app.sharedPage(path, asTemplate(markup), mountAndKeep, { scope });
  else app.page(path, asTemplate(markup), mountAndKeep);
  return { app, logs, slow, sessions, url: await app.listen() };
}

export const COUNTER = '<button>Add</button><output>0</output><input>';

export function counter({ state }, $) {
  const show = () => Object.assign($('output'), { textContent: `${state.count ?? 0}` });
  show();
  $('button').addEventListener('click', () => {
    state.count = (state.count ?? 0) + 1;
    show();
  });
}

/** The text of an element in the last whole tree that a client was sent. */
export const shown = (client, selector = 'output') => client.document.querySelector(selector).textContent;

/** Takes the cookie `user` at its word. */
export const identify = ({ headers }) => headers.cookie?.match(/user=(\w+)/)?.[1];
export const as = (user) => ({ headers: { cookie: `user=${user}` } });

export const nextTurn = () => new Promise(setImmediate);

export function gate() {
  let open = () => {};
  const opened = new Promise((resolve) => {
    open = resolve;
  });
  return { open, opened };
}

/** Starts a server of the test's own on loopback, and gives its address. */
export async function listenOn(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return new URL(`http://127.0.0.1:${server.address().port}/`);
}
