// Date controls have no time zone, and the server does not know the visitor's. Like `valueAsDate`, this uses UTC.

/** For each type of control, the piece of an ISO 8601 time that it shows. Seconds are shown when there are any. */
const PIECES: Record<string, RegExp> = {
  date: /^\d{4}-\d\d-\d\d/,
  month: /^\d{4}-\d\d/,
  'datetime-local': /^\d{4}.*?T\d\d:\d\d(?:(?=:00\.000)|:\d\d(?=\.000)|:\d\d\.\d+)/,
  time: /(?<=T)\d\d:\d\d(?:(?=:00\.000)|:\d\d(?=\.000)|:\d\d\.\d+)/,
};

const DAY = 86_400_000;

export function formatDate(date: Date, type: string): string {
  if (Number.isNaN(date.getTime())) return '';
  if (type === 'week') return formatWeek(date);
  if (type === 'number' || type === 'range') return String(date.getTime());
  return PIECES[type] ? (PIECES[type].exec(date.toISOString())?.[0] ?? '') : date.toISOString();
}

/** Null for an empty control. */
export function parseDate(text: string): Date | null {
  const date = new Date(text.includes('T') ? `${text}Z` : text);
  return Number.isNaN(date.getTime()) ? null : date;
}

/** An ISO week belongs to the year of its Thursday. */
function formatWeek(date: Date): string {
  const thursday = new Date(date.getTime() + (4 - (date.getUTCDay() || 7)) * DAY);
  const year = thursday.getUTCFullYear();
  const week = Math.floor((thursday.getTime() - Date.UTC(year, 0, 1)) / (7 * DAY)) + 1;
  return `${year}-W${String(week).padStart(2, '0')}`;
}
