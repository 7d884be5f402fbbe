import type { IncomingMessage } from 'node:http';
import { parseCookie } from 'cookie';
import type { App, Session } from 'domcast';
import type { Database } from './database.ts';
import { LOGIN_COOKIE, Logins } from './logins.ts';
import { Tickets } from './tickets.ts';
import { showList, showLogin, showNewTicket, showTicket } from './views.ts';

const file = (name: string): URL => new URL(name, import.meta.url);

/** For `createApp`'s `identify`. */
export function userOf(database: Database, { headers }: IncomingMessage): string | undefined {
  const token = parseCookie(headers.cookie ?? '')[LOGIN_COOKIE];
  return token ? new Logins(database).userOf(token) : undefined;
}

export function desk(app: App, database: Database): void {
  const logins = new Logins(database);
  const tickets = new Tickets(database, app.topic('desk'));

  async function showShell(session: Session): Promise<void> {
    const { document, signal, user } = session;
    const count = () => (document.querySelector('#open')!.textContent = `${tickets.countOpen()}`);
    document.querySelector('#user')!.textContent = user!;
    document.querySelector('#sign-out')!.addEventListener('submit', async () => {
      logins.closeAll(user!);
      await session.deleteCookie(LOGIN_COOKIE);
      await app.signOut(user!);
      session.redirect('/desk/login', { flash: 'You have signed out.' });
    });
    await tickets.changes.subscribe(count, { signal });
    count();
  }

  app.static('/desk/bootstrap', new URL('./dist/css/', import.meta.resolve('bootstrap/package.json')));
  app.page('/desk', { html: '' }, (session) => session.redirect('/desk/tickets'));
  app.page('/desk/login', file('login.html'), (session) => showLogin(session, logins));
  app
    .layout(file('shell.html'), showShell)
    .guard(({ user, url }) => (user ? true : `/desk/login?next=${encodeURIComponent(url.pathname + url.search)}`))
    .view('/desk/tickets', file('list.html'), (view) => showList(view, tickets))
    .view('/desk/tickets/new', file('new.html'), (view) => showNewTicket(view, tickets))
    .view('/desk/tickets/:id', file('ticket.html'), (view) => showTicket(view, tickets))
    .notFound(file('missing.html'));
}
