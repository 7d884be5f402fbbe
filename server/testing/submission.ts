// What a browser requests for a form that no script has stopped.

import type { Sent } from './network.ts';

export function submission(document: Document, { target, submitter }: SubmitEvent): [URL, Sent] | undefined {
  const { FormData, HTMLFormElement } = document.defaultView!;
  const page = new URL(document.URL);
  if (!(target instanceof HTMLFormElement)) return undefined;
  const setting = (name: string): string => submitter?.getAttribute(`form${name}`) ?? target.getAttribute(name) ?? '';
  const method = setting('method').toLowerCase();
  if (method === 'dialog') return undefined;

  const url = new URL(setting('action') || page, target.baseURI);
  const fields = new URLSearchParams();
  for (const [name, value] of new FormData(target, submitter))
    fields.append(name, `${value}`.replace(/\r?\n/g, '\r\n'));
  if (method !== 'post') return [Object.assign(url, { search: `${fields}` }), {}];
  const headers = { origin: page.origin, 'content-type': 'application/x-www-form-urlencoded' };
  return [url, { method: 'POST', headers, body: `${fields}` }];
}
