import type { App, Invitation } from 'domcast';

export const about = {
  title: 'Support desk',
  summary: 'Invite someone to watch your session, or to take the wheel. Secrets stay with you.',
  group: 'Sessions',
};

export default function (app: App): void {
  app.page('/gallery/support', new URL('./support.html', import.meta.url), (session) => {
    const $ = <E extends HTMLElement>(selector: string): E => session.document.querySelector<E>(selector)!;
    let invitation: Invitation | undefined;

    function share(next: Invitation | undefined): void {
      invitation?.revoke();
      invitation = next;
      $('#invitation').hidden = $<HTMLButtonElement>('#revoke').disabled = !next;
      if (next) $<HTMLAnchorElement>('#link').href = next.path;
    }

    $('#invite').addEventListener('click', () => {
      share(session.invite({ control: $<HTMLInputElement>('#control').checked, expiresMs: 15 * 60_000 }));
    });
    $('#revoke').addEventListener('click', () => share(undefined));

    session.on('watchers', () => {
      const { length } = session.watchers;
      const may = session.watchers.some(({ control }) => control) ? ', with control' : '';
      $('#watchers').textContent = length > 0 ? `${length} watching${may}.` : 'Nobody is watching.';
    });

    $('form').addEventListener('submit', ({ visitor }) => {
      const by = visitor === session ? 'the customer' : 'the helper';
      $('output').textContent = `${$<HTMLSelectElement>('select').value} delivery, ordered by ${by}.`;
    });
  });
}
