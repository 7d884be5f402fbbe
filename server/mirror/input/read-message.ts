// Nothing that a browser sends is trusted until it has been through here.

import { ACK, EVENT, type Hello, type Message, NOTE, REPAIR, VALUES } from '../../../protocol/messages.ts';
import { forUnpacking, Unpackr } from '../../msgpack.ts';

const unpackr = new Unpackr({ useRecords: false });

/** msgpackr makes a DataView for each buffer that it has not seen, so a copy into this one reads a click a third faster. */
const scratch = forUnpacking(Buffer.alloc(256));

const DEEPEST = 6;
/** An item costs one byte on the wire but tens in memory, so their number has a bound of its own. */
const MOST_ITEMS = 100_000;

/** Whether the bytes are one value in the subset that the script writes, and hold all that they declare. */
function isWellFormed(bytes: Buffer): boolean {
  /** How many items each open array still lacks. */
  const open: number[] = [];
  let lacking = 1;
  let items = 0;
  let at = 0;
  while (lacking > 0 || open.length > 0) {
    if (lacking === 0) {
      lacking = open.pop()!;
      continue;
    }
    if (at >= bytes.length) return false;
    lacking--;
    const tag = bytes[at++]!;
    if (tag < 0x80 || tag >= 0xe0 || tag === 0xc0 || tag === 0xc2 || tag === 0xc3) continue;
    if (tag === 0xcb) at += 8;
    else if (tag >= 0xcc && tag <= 0xd2 && tag !== 0xcf) at += 1 << (tag & 3);
    else if (tag >= 0xa0 && tag < 0xc0) at += tag & 31;
    else {
      const isShort = tag >= 0x90 && tag < 0xa0;
      const width = isShort ? 0 : LENGTH_WIDTHS[tag - 0xd9];
      if (width === undefined || at + width > bytes.length) return false;
      const length = isShort ? tag & 15 : bytes.readUIntBE(at, width);
      at += width;
      if (!isShort && tag < 0xdc) at += length;
      else {
        items += length;
        if (items > MOST_ITEMS || open.push(lacking) > DEEPEST) return false;
        lacking = length;
      }
    }
  }
  return at === bytes.length;
}

/** For the tags from 0xd9 on: three kinds of string, then two kinds of array. */
const LENGTH_WIDTHS = [1, 2, 4, 2, 4];

function unpack(bytes: Buffer): unknown[] | undefined {
  if (!isWellFormed(bytes)) return undefined;
  const isSmall = bytes.length <= scratch.length;
  if (isSmall) scratch.set(bytes);
  const value: unknown = unpackr.unpack(isSmall ? scratch : forUnpacking(bytes), bytes.length);
  return Array.isArray(value) ? value : undefined;
}

const isCount = (value: unknown): value is number =>
  typeof value === 'number' && Number.isSafeInteger(value) && value >= 0;
const isString = (value: unknown): value is string => typeof value === 'string';
const isBoolean = (value: unknown): value is boolean => typeof value === 'boolean';
const isList = (value: unknown, length: number): value is unknown[] => Array.isArray(value) && value.length === length;

const isValueReport = (report: unknown): boolean =>
  isList(report, 3) && isCount(report[0]) && report[1] !== null && isBoolean(report[2]);

const isEventReport = (report: unknown): boolean =>
  isList(report, 7) &&
  isCount(report[0]) &&
  isString(report[1]) &&
  isBoolean(report[2]) &&
  Number.isFinite(report[3]) &&
  isCount(report[4]) &&
  (isList(report[5], 0) || (isList(report[5], 3) && report[5].every(isCount))) &&
  Array.isArray(report[6]);

function isMessage(items: unknown[]): items is Message {
  const [kind, applied, third, fourth] = items;
  if (!isCount(applied)) return false;
  if (kind === ACK || kind === REPAIR) return items.length === 2;
  if (kind === NOTE) return items.length === 4 && isString(third) && isString(fourth);
  if (!Array.isArray(third) || !third.every(isValueReport)) return false;
  return kind === VALUES ? items.length === 3 : kind === EVENT && items.length === 4 && isEventReport(fourth);
}

export function readMessage(bytes: Buffer): Message | undefined {
  const items = unpack(bytes);
  return items && isMessage(items) ? items : undefined;
}

const isSecret = (value: unknown): boolean => isString(value) && value.length >= 16 && value.length <= 128;

/** A session keeps these. Node and proxies refuse a request whose address or cookies come near it. */
const LONGEST_KEPT = 65_536;

function isPageUrl(url: unknown): boolean {
  if (!isString(url) || !URL.canParse(url)) return false;
  const { pathname, search } = new URL(url);
  return pathname.length + search.length <= LONGEST_KEPT;
}

function isHello(items: unknown[]): items is Hello {
  const [, key, token, url, applied, handled, needsRepair, cookie] = items;
  return (
    items.length === 8 &&
    isSecret(key) &&
    isSecret(token) &&
    isPageUrl(url) &&
    isCount(applied) &&
    isCount(handled) &&
    isBoolean(needsRepair) &&
    isString(cookie) &&
    cookie.length <= LONGEST_KEPT
  );
}

/** The hello, or just its version if that is a later one, since nothing more is known of its shape then. */
export function readHello(bytes: Buffer, version: number): Hello | number | undefined {
  const items = unpack(bytes);
  if (!items || !isCount(items[0])) return undefined;
  if (items[0] <= version && isHello(items)) return items;
  return items[0] === version ? undefined : items[0];
}
