// The mail that each visitor of the mail page starts with.

export interface Message {
  from: string;
  subject: string;
  body: string;
}

export interface Folder {
  name: string;
  messages: Message[];
  folders?: Folder[];
}

const folder = (name: string, ...rows: [from: string, subject: string, body: string][]): Folder => ({
  name,
  messages: rows.map(([from, subject, body]) => ({ from, subject, body })),
});

export const makeFolders = (): Folder[] => [
  folder(
    'Inbox',
    [
      'Help desk',
      'Try the dividers',
      'Drag either divider, or focus it and press the arrow keys.\n\nThe browser does the dragging. The server hears only where it ended, and remembers.',
    ],
    [
      'Help desk',
      'Try a window',
      'Press New draft. The window can be moved by its bar and resized by any edge.\n\nIt asks before it lets go of what you have typed.',
    ],
    ['Certificates', 'Renewed: shop.example', 'The new certificate is valid for 90 days. Nothing needs doing.'],
    ['Backups', 'The weekly restore test passed', 'All 14 databases were restored, and their checksums match.'],
    ['Billing', 'Your invoice is ready', 'It covers 3 servers and 120 GB of storage.'],
  ),
  folder('Drafts'),
  {
    ...folder('Systems', [
      'Scheduler',
      'Maintenance on Sunday',
      'The build machines restart between 02:00 and 03:00 UTC.',
    ]),
    folders: [
      folder(
        'Builds',
        ['Build server', 'Build 412 passed', 'All tests passed in 3 minutes.'],
        ['Build server', 'Build 411 failed', 'One test failed: "the cart keeps its items".'],
      ),
      folder(
        'Alerts',
        ['Monitor', 'Resolved: disk space on db-2', 'Old logs were rotated away. The disk is 61% full.'],
        ['Monitor', 'Disk space on db-2', 'The disk is 91% full.'],
      ),
    ],
  },
  {
    ...folder('Lists', ['List server', 'Your subscriptions', 'You are on two lists: announce and users.']),
    folders: [
      folder('announce', ['announce list', 'Version 2.4 is out', 'It starts faster, and exports to CSV.']),
      folder('users', ['users list', 'Digest: 2 topics', '1. Running behind a proxy\n2. Dark mode for charts']),
    ],
  },
];
