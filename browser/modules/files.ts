// Files in both directions. They go over HTTP, so that a large one never holds up the socket.

import { fileSpecOf } from '../../protocol/controls.ts';
import type { Answers, Commands } from '../../protocol/modules.ts';
import type { Id } from '../../protocol/nodes.ts';
import { XHTML } from '../dom.ts';
import { answer, refuse } from './shared/answer.ts';
import { nodeOf, note, reportedValues, touch } from './shared/core.ts';

/** A browser opens six connections to a host, and the page needs some of them. */
const AT_ONCE = 3;

/** The files that the server may still ask for, by the question that took them. */
const batches = new Map<string, (File | undefined)[]>();
const sending = new Map<string, AbortController>();
const queue: (() => Promise<void>)[] = [];
let running = 0;

const resolve = (address: string): string => new URL(address, import.meta.url).href;

function take(question: string, id: Id): void {
  const input = nodeOf(id);
  if (!(input instanceof HTMLInputElement)) {
    refuse(question, 'ELEMENT_GONE');
    return;
  }
  const files = [...(input.files ?? [])];
  batches.set(question, files);
  // A browser fires no change when the file that an input holds is chosen again.
  input.value = '';
  reportedValues.delete(input);
  touch(input);
  answer(question, files.map(fileSpecOf) satisfies Answers['files']);
}

async function work(): Promise<void> {
  running++;
  while (queue.length) await queue.shift()!();
  running--;
}

function send(batch: string, index: number, ticket: string, address: string): void {
  const files = batches.get(batch) ?? [];
  const body = files[index] ?? null;
  files[index] = undefined;
  if (!files.some(Boolean)) batches.delete(batch);
  const controller = new AbortController();
  const { signal } = controller;
  sending.set(ticket, controller);
  queue.push(async () => {
    const headers = { 'content-type': 'application/octet-stream', 'domcast-ticket': ticket };
    const request = fetch(resolve(address), { method: 'POST', credentials: 'include', headers, body, signal });
    const { ok, status } = await request.catch(() => Response.error());
    sending.delete(ticket);
    if (!ok && !signal.aborted) note('unsent', [ticket, status]);
  });
  if (running < AT_ONCE) work();
}

/** A link with `download` starts no navigation, which would close the socket. */
function save(address: string, name: string): void {
  const link = document.createElementNS(XHTML, 'a');
  Object.assign(link, { href: resolve(address), download: name }).click();
}

export default function run(...command: Commands['files']): void {
  if (command[0] === 'take') take(command[1], command[2]);
  else if (command[0] === 'send') send(command[1], command[2], command[3], command[4]);
  else if (command[0] === 'save') save(command[1], command[2]);
  else sending.get(command[1])?.abort();
}
