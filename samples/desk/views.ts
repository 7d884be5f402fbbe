import { ElementList, ElementTable, populateForm, readForm, type Session, type View, validateForm } from 'domcast';
import { z } from 'zod';
import { LOGIN_COOKIE, LOGIN_SECONDS, type Logins } from './logins.ts';
import { type Comment, MOST_LISTED, type Tickets } from './tickets.ts';

const BOOTSTRAP = { invalidClass: 'is-invalid', messageClass: 'invalid-feedback' };

const text = (missing: string, most: number) =>
  z.string().trim().min(1, missing).max(most, `Use at most ${most} characters.`);

const NewTicket = z.object({
  title: text('Say in a few words what is wrong.', 100),
  description: text('Describe the problem.', 5000),
  priority: z.enum(['low', 'normal', 'high']),
});
const NewComment = z.object({ text: text('Write a comment first.', 2000) });

const dates = new Intl.DateTimeFormat('en-GB', { day: 'numeric', month: 'short', hour: 'numeric', minute: 'numeric' });
const dated = <Row extends { created: number }>(row: Row) => ({ ...row, when: dates.format(row.created) });

export function showLogin(session: Session, logins: Logins): void {
  const { document, url } = session;
  const form = document.querySelector('form')!;
  // Only a page of the desk, or a link could use this form to send people to another site.
  const next = url.searchParams.get('next')?.match(/^\/desk\/tickets\b.*/)?.[0] ?? '/desk/tickets';
  form.addEventListener('submit', async () => {
    const { name, password } = readForm(form);
    const token = await logins.open(`${name}`.trim().toLowerCase(), `${password}`);
    document.querySelector<HTMLElement>('#wrong')!.hidden = token !== undefined;
    if (!token) return;
    await session.setCookie(LOGIN_COOKIE, token, { maxAge: LOGIN_SECONDS });
    session.redirect(next);
  });
}

export async function showList({ root, url, signal, on, setQuery }: View, tickets: Tickets): Promise<void> {
  const form = root.querySelector('form')!;
  const table = new ElementTable(root.querySelector('tbody')!);
  const filter = () => ({ status: url.searchParams.get('status') ?? 'open', q: url.searchParams.get('q') ?? '' });

  function show(): void {
    const rows = tickets.list(filter().status, filter().q.trim()).map(dated);
    const count = rows.length === MOST_LISTED ? `The latest ${MOST_LISTED}` : rows.length || 'No';
    table.sync(rows, ({ id }) => id);
    root.querySelector('#count')!.textContent = `${count} ${count === 1 ? 'ticket' : 'tickets'}`;
  }

  function showFilter(): void {
    populateForm(form, filter());
    show();
  }

  // With no script, the form puts its fields in the URL by itself.
  function search(): void {
    const { status, q } = readForm(form);
    setQuery('status', status === 'open' ? null : `${status ?? ''}`);
    setQuery('q', `${q}`);
  }

  form.addEventListener('input', search, { debounce: 150 });
  form.addEventListener('submit', search);
  on('query', showFilter);
  await tickets.changes.subscribe(show, { signal });
  showFilter();
}

export async function showTicket(view: View, tickets: Tickets): Promise<void> {
  const { root, session, document, params, signal } = view;
  const id = /^\d{1,9}$/.test(params.id!) ? Number(params.id) : 0;
  if (!tickets.find(id)) return view.notFound();
  const comments = new ElementList<Comment>(root.querySelector('#comments')!);
  const reply = root.querySelector<HTMLFormElement>('#reply')!;

  function show(): void {
    const ticket = dated(tickets.find(id)!);
    document.title = `${ticket.title} · Desk`;
    populateForm(root, ticket);
    root.querySelector('article')!.dataset.status = ticket.status;
    root.querySelector<HTMLElement>('[data-field=priority]')!.dataset.priority = ticket.priority;
    comments.sync(tickets.commentsOn(id).map(dated), (comment) => comment.id);
  }

  reply.addEventListener('submit', async () => {
    const result = await validateForm(reply, NewComment, BOOTSTRAP);
    if (result.issues) return;
    reply.reset();
    await tickets.comment(id, result.value.text, session.user!);
    // With no script, this keeps a reload from posting the comment again.
    session.navigate(view.url, { replace: true });
  });
  for (const status of ['open', 'closed'] as const) {
    root.querySelector(`#make-${status}`)!.addEventListener('submit', async () => {
      await tickets.setStatus(id, status);
      session.navigate(view.url, { replace: true, flash: `Ticket #${id} is now ${status}.` });
    });
  }
  await tickets.changes.subscribe((changed) => changed === id && show(), { signal });
  show();
}

export function showNewTicket({ root, session }: View, tickets: Tickets): void {
  const form = root.querySelector('form')!;
  form.addEventListener('submit', async () => {
    const result = await validateForm(form, NewTicket, BOOTSTRAP);
    if (result.issues) return;
    const id = await tickets.add(result.value, session.user!);
    session.navigate(`/desk/tickets/${id}`, { flash: `Ticket #${id} was created.` });
  });
}
