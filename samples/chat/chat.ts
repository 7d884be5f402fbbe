import { randomUUID } from 'node:crypto';
import { type App, ElementList, type Session } from 'domcast';
import { attend, type Member, newGuest, type Person, rename } from '../people.ts';

interface Line {
  id: string;
  from: Person;
  text: string;
  at: Date;
}

const HISTORY = 100;
const WEEK_MS = 7 * 24 * 60 * 60 * 1000;
const TYPING_MS = 3000;
const clock = new Intl.DateTimeFormat('en-GB', { timeStyle: 'short' });

/** A room's name, as it stands in a URL. */
function slug(name: string): string {
  const words = name.toLowerCase().match(/[\p{L}\p{M}\p{N}]+/gu) ?? ['lobby'];
  return [...words.join('-')].slice(0, 40).join('').replace(/-$/, '');
}

function whoIsTyping([first, second, third]: Person[]): string {
  if (third) return 'Several people are typing…';
  if (first && second) return `${first.name} and ${second.name} are typing…`;
  return first ? `${first.name} is typing…` : '';
}

export function chat(app: App): void {
  const template = new URL('./chat.html', import.meta.url);
  app.page('/chat', template, (session) => session.redirect('/chat/lobby'));
  app.page('/chat/:room', template, (session) => {
    const room = slug(session.params.room!);
    return room === session.params.room ? enter(app, session, room) : session.redirect(`/chat/${room}`);
  });
}

async function enter(app: App, session: Session, room: string): Promise<void> {
  const { document, signal } = session;
  const $ = <E extends Element = HTMLElement>(selector: string) => document.querySelector<E>(selector)!;
  const topic = app.topic<Line, Member<Person & { typing: boolean }>>(`chat:${room}`, {
    history: HISTORY,
    expireMs: WEEK_MS,
  });
  document.title = $('h1').textContent = `#${room}`;

  // The state outlives a restart of the server. The cookie carries a chosen name on to the next page.
  const state: { me?: Person; unsent?: Line[] } = session.state;
  const cookies = new URLSearchParams(document.cookie.replaceAll('; ', '&'));
  let me = state.me ?? rename(newGuest(), cookies.get('name') ?? '');
  state.me = me;
  let typing: NodeJS.Timeout | undefined;
  const announce = attend(topic, session, () => ({ ...me, typing: typing !== undefined }));

  function setTyping(isTyping: boolean): Promise<void> {
    clearTimeout(typing);
    typing = isTyping ? setTimeout(setTyping, TYPING_MS, false).unref() : undefined;
    return announce();
  }

  const unsent = new ElementList<Line>($('#unsent ul'));
  function showUnsent(lines: Line[]): void {
    state.unsent = lines;
    unsent.setElementValues(lines);
    $('#unsent').hidden = lines.length === 0;
  }
  showUnsent(state.unsent ?? []);

  async function send(line: Line): Promise<void> {
    await topic.publish(line).catch((error) => {
      session.log.warn({ err: error }, 'A line was not sent.');
      showUnsent([...state.unsent!, line]);
    });
  }

  const name = $<HTMLInputElement>('#name');
  name.value = me.name;
  name.addEventListener('change', () => {
    me = state.me = rename(me, name.value);
    name.value = me.name;
    document.cookie = `${new URLSearchParams({ name: me.name })}; path=/chat; samesite=lax`;
    return announce();
  });

  const field = $<HTMLInputElement>('#text');
  field.addEventListener('input', () => setTyping(field.value !== ''), { throttle: 1000 });
  $('#say').addEventListener('submit', () => {
    const text = field.value.trim().slice(0, field.maxLength);
    return Promise.all([text && send({ id: randomUUID(), from: me, text, at: new Date() }), setTyping(false)]);
  });
  $('#unsent button').addEventListener('click', () => {
    const lines = state.unsent!;
    showUnsent([]);
    field.focus();
    return Promise.all(lines.map(send));
  });
  $('#go').addEventListener('submit', () => session.redirect(`/chat/${slug($<HTMLInputElement>('#room').value)}`));

  const people = new ElementList<Person>($('#people'));
  await topic.onPresence(
    (members) => {
      // Someone who moves to another node is listed by both for a moment.
      const here = [...new Map(members.filter(({ online }) => online).map((member) => [member.id, member])).values()];
      people.sync(here, ({ id }) => id);
      $('#typing').textContent = whoIsTyping(here.filter((member) => member.typing && member.id !== me.id));
    },
    { signal },
  );

  const log = new ElementList<Line & Record<string, unknown>>($('#lines'));
  let shown: Line[] = [];
  await topic.subscribe(
    (line) => {
      // A publish that failed may have been stored all the same, so a line can come twice.
      if (shown.some(({ id }) => id === line.id)) return;
      const last = shown.at(-1);
      shown = [...shown, line].slice(-HISTORY);
      log.addElement({
        ...line,
        iso: line.at.toISOString(),
        time: clock.format(line.at),
        mine: line.from.id === me.id,
        continues: last?.from.id === line.from.id && last.from.name === line.from.name && +line.at - +last.at < 60_000,
      });
      if (log.getLength() > HISTORY) log.removeElementAt(0);
    },
    { signal, replay: true },
  );
}
