/** The input types whose values stand for numbers: how they are read, written and stepped. */
import { attr } from '../core/attributes.ts';
import type { DomElement } from '../nodes/element.ts';

interface Scale {
  /** NaN for a text that is not valid. */
  parse(text: string): number;
  format(value: number): string;
  /** The default step, and the size of a step of 1. */
  readonly step: number;
  readonly unit: number;
}

export const DAY = 86_400_000;
const pad = (value: number, length = 2) => `${value}`.padStart(length, '0');

function parseDate(text: string): number {
  const [, year = 0, month = 0, day = 0] = /^(\d{4,6})-(\d\d)-(\d\d)$/.exec(text)?.map(Number) ?? [];
  const date = new Date(0);
  date.setUTCFullYear(year, month - 1, day);
  return year > 0 && date.getUTCMonth() === month - 1 ? date.getTime() : Number.NaN;
}

function formatDate(time: number): string {
  const date = new Date(time);
  return `${pad(date.getUTCFullYear(), 4)}-${pad(date.getUTCMonth() + 1)}-${pad(date.getUTCDate())}`;
}

const parseTime = (text: string): number =>
  /^([01]\d|2[0-3]):[0-5]\d(:[0-5]\d(\.\d{1,3})?)?$/.test(text) ? Date.parse(`1970-01-01T${text}Z`) : Number.NaN;

const formatTime = (time: number): string =>
  new Date(time % DAY)
    .toISOString()
    .slice(11, 23)
    .replace(/(:00)?\.000$/, '');

/** Week 1 is the one that holds 4 January. */
function parseWeek(text: string): number {
  const [, year, week] = /^(\d{4,6})-W(\d\d)$/.exec(text) ?? [];
  const fourth = parseDate(`${year}-01-04`);
  const monday = fourth + ((Number(week) - 1) * 7 - ((new Date(fourth).getUTCDay() + 6) % 7)) * DAY;
  return new Date(monday + 3 * DAY).getUTCFullYear() === Number(year) ? monday : Number.NaN;
}

function formatWeek(time: number): string {
  const year = pad(new Date(time + (3 - ((new Date(time).getUTCDay() + 6) % 7)) * DAY).getUTCFullYear(), 4);
  return `${year}-W${pad(Math.floor((time - parseWeek(`${year}-W01`)) / (7 * DAY)) + 1)}`;
}

const number: Scale = {
  parse: (text) => (/^-?(\d+(\.\d+)?|\.\d+)(e[+-]?\d+)?$/i.test(text) && Number.isFinite(+text) ? +text : Number.NaN),
  format: String,
  step: 1,
  unit: 1,
};

export const SCALES: Record<string, Scale | undefined> = {
  number,
  range: number,
  date: { parse: parseDate, format: formatDate, step: 1, unit: DAY },
  week: { parse: parseWeek, format: formatWeek, step: 1, unit: 7 * DAY },
  time: { parse: parseTime, format: formatTime, step: 60, unit: 1000 },
  month: {
    parse(text) {
      const date = new Date(parseDate(`${text}-01`));
      return (date.getUTCFullYear() - 1970) * 12 + date.getUTCMonth();
    },
    format: (months) => formatDate(Date.UTC(1970, months)).slice(0, -3),
    step: 1,
    unit: 1,
  },
  'datetime-local': {
    parse(text) {
      const [, date = '', time = ''] = /^([\d-]+)[T ](.*)$/.exec(text) ?? [];
      return parseDate(date) + parseTime(time);
    },
    format: (time) => `${formatDate(time)}T${formatTime(time).replace(/(\.\d+?)0+$/, '$1')}`,
    step: 60,
    unit: 1000,
  },
};

export interface Bounds {
  /** Each is NaN where there is none. */
  readonly min: number;
  readonly max: number;
  readonly step: number;
  /** The number that steps are counted from. */
  readonly base: number;
}

export function boundsOf(input: DomElement, type: string): Bounds {
  const scale = SCALES[type]!;
  const read = (name: string, fallback: number) => {
    const value = scale.parse(attr(input, name) ?? '');
    return Number.isNaN(value) ? fallback : value;
  };
  const stepText = attr(input, 'step') ?? '';
  const exact = number.parse(stepText);
  // Days, weeks and months come whole.
  const given = exact > 0 && (scale.unit >= DAY || type === 'month') ? Math.max(Math.round(exact), 1) : exact;
  const min = read('min', type === 'range' ? 0 : Number.NaN);
  return {
    min,
    max: type === 'range' ? Math.max(min, read('max', 100)) : read('max', Number.NaN),
    step: /^any$/i.test(stepText) ? Number.NaN : (given > 0 ? given : scale.step) * scale.unit,
    base: read('min', read('value', type === 'week' ? -3 * DAY : 0)),
  };
}

/** Browsers count in decimal, where 0.1 + 0.2 is 0.3. */
export const tidy = (value: number): number => Number(value.toPrecision(15));

export function stepsFromBase(value: number, { base, step }: Bounds): number {
  const steps = (value - base) / step;
  return Math.abs(steps - Math.round(steps)) < 1e-7 ? Math.round(steps) : tidy(steps);
}
