// What a new desk starts with.

export const ACCOUNTS = ['support', 'engineering'];
export const PASSWORD = 'try-domcast';

type Example = [title: string, description: string, priority: string, status: string, ...comments: string[]];

export const TICKETS: Example[] = [
  ['Add the VAT number to invoices', 'Business customers need it on every invoice.', 'normal', 'closed', 'Released.'],
  ['The welcome email has a broken link', 'The link to the guide ends in a 404.', 'low', 'closed'],
  ['Dark mode for the reports', 'Several customers have asked for it.', 'low', 'open'],
  [
    'Password reset emails arrive late',
    'Some take twenty minutes, and by then their link has expired.',
    'high',
    'open',
    'The mail queue was backed up. We have added a second worker.',
  ],
  ['Search ignores accents', 'A search for “cafe” should find “café”.', 'normal', 'open'],
  [
    'The CSV export stops at 10,000 rows',
    'A customer with 14,000 orders gets a file that ends early.\nThere is no warning.',
    'high',
    'open',
    'The export reads only the first page of results. A fix is in review.',
    'Thanks. I will tell the customer to expect it this week.',
  ],
];
