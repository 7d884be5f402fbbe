// What the browser does at once, by itself, because an attribute says so.

import type { Feature } from './feature.ts';

export const actions: Feature = {
  attributes: {
    'data-domcast-clear': 'actions',
    'data-domcast-confirm': 'actions',
    'data-domcast-copy': 'actions',
    'data-domcast-follow': 'actions',
  },
  // A form that clears itself as it is sent has something new to say each time.
  mayResubmit: (form) => form.hasAttribute('data-domcast-clear'),
};
