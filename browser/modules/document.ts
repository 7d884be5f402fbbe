// What the server does to the document as a whole, outside its tree.

import type { Core } from '../core.ts';

export default function run({ page }: Core, action: 'redirect' | 'cookie', text: string): void {
  if (action === 'redirect') location.assign(new URL(text, page.location.href));
  // biome-ignore lint/suspicious/noDocumentCookie: this mirrors the application's own write, except on another site's page
  else if (new URL(page.location.href).hostname === location.hostname) document.cookie = text;
}
