// What the server does to the document as a whole, outside its tree.

import type { Answers, Commands } from '../../protocol/modules.ts';
import { answer } from './shared/answer.ts';
import { page } from './shared/core.ts';

/** Cookies are fetched in order, and a redirect waits for them. */
let fetching: Promise<void> | undefined;

async function fetchCookie(address: string, ticket: string, question: string): Promise<void> {
  await fetching;
  const headers = { 'domcast-ticket': ticket };
  const request = fetch(new URL(address, import.meta.url), { method: 'POST', credentials: 'include', headers });
  const { status } = await request.catch(() => Response.error());
  answer(question, status satisfies Answers['document']);
}

function flash(text: string, hidden: boolean): void {
  const element = (page.$region ?? document).querySelector('[data-domcast-flash]');
  if (element) Object.assign(element, { textContent: text, hidden });
}

export default async function run(...command: Commands['document']): Promise<void> {
  if (command[0] === 'fetch') {
    fetching = fetchCookie(command[1], command[2], command[3]);
  } else if (command[0] === 'flash') {
    flash(command[1], command[2]);
  } else if (command[0] === 'redirect') {
    if (fetching) await fetching;
    location.assign(new URL(command[1], page.$location.href));
  } else if (new URL(page.$location.href).hostname === location.hostname) {
    // biome-ignore lint/suspicious/noDocumentCookie: this mirrors the application's own write, except on another site's page
    document.cookie = command[1];
  }
}
