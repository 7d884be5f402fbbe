// What the server does to the document as a whole, outside its tree.

import type { Commands } from '../../protocol/modules.ts';
import { page } from './shared/core.ts';

export default function run(...[action, text]: Commands['document']): void {
  if (action === 'redirect') location.assign(new URL(text, page.location.href));
  // biome-ignore lint/suspicious/noDocumentCookie: this mirrors the application's own write, except on another site's page
  else if (new URL(page.location.href).hostname === location.hostname) document.cookie = text;
}
