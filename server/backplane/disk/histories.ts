import { rm, truncate } from 'node:fs/promises';
import type { Logger } from 'pino';
import type { Retention } from '../backplane.ts';
import { decodeData, encodeData, isPlainObject } from '../data.ts';
import type { HistoryStore } from '../local.ts';
import { readIfPresent, replace, setAside, syncDirectory, withFile, writeAt } from './files.ts';
import type { Folder } from './folder.ts';
import { header, parse, record } from './format.ts';

/** What appending needs to know about a topic's file. */
interface Tail {
  retention: Retention;
  expires: number;
  messages: number;
  end: number;
}

const NONE: Retention = { count: 0, expireMs: 0 };
const NO_FILE: Tail = { retention: NONE, expires: Infinity, messages: 0, end: 0 };
const REMEMBERED_TAILS = 1000;

/**
 * A topic's file is a header, a label with its name and retention, and a record for each message. It is appended to
 * until it holds twice the history, and then rewritten. No message stays in memory.
 */
export class DiskHistories implements HistoryStore {
  readonly #folder: Folder;
  readonly #log: Logger;
  readonly #tails = new Map<string, Tail>();

  constructor(folder: Folder, log: Logger) {
    this.#folder = folder;
    this.#log = log;
  }

  read(topic: string): Promise<Uint8Array[]> {
    return this.#folder.use(topic, async (path) => (await this.#load(topic, path)).kept);
  }

  async append(topic: string, messages: Uint8Array[], given: Retention | undefined): Promise<void> {
    if (!given?.count && this.#tails.get(topic) === NO_FILE) return;
    await this.#folder.use(topic, async (path) => {
      const known = this.#tails.get(topic);
      // After a failure, the file has to be read again.
      this.#tails.delete(topic);
      const tail = known && known.expires > Date.now() ? known : (await this.#load(topic, path)).tail;
      this.#tails.set(topic, await this.#add(topic, path, tail, messages, given ?? tail.retention));
      if (this.#tails.size > REMEMBERED_TAILS) this.#tails.delete(this.#tails.keys().next().value!);
    });
  }

  async #add(topic: string, path: string, tail: Tail, messages: Uint8Array[], retention: Retention): Promise<Tail> {
    const { count, expireMs } = retention;
    if (count === 0) {
      if (tail !== NO_FILE) await rm(path, { force: true });
      return NO_FILE;
    }
    const expires = Date.now() + (expireMs || Infinity);
    const total = tail.messages + messages.length;
    if (count !== tail.retention.count || expireMs !== tail.retention.expireMs || total > 2 * count) {
      const { kept } = await this.#load(topic, path);
      return this.#rewrite(topic, path, retention, expires, kept.concat(messages).slice(-count));
    }
    const bytes = Buffer.concat(messages.map(record));
    await withFile(path, 'r+', async (file) => {
      try {
        if (expireMs) await writeAt(file, header(expires), 0);
        await writeAt(file, bytes, tail.end);
        await file.datasync();
      } catch (error) {
        // Subscribers will not hear of these messages, so the history must not have them either.
        await file.truncate(tail.end);
        throw error;
      }
    });
    return { retention, expires, messages: total, end: tail.end + bytes.length };
  }

  async #rewrite(
    topic: string,
    path: string,
    retention: Retention,
    expires: number,
    messages: Uint8Array[],
    beforeSwap?: () => Promise<void>,
  ): Promise<Tail> {
    const label = encodeData({ topic, count: retention.count, expireMs: retention.expireMs });
    const bytes = Buffer.concat([header(expires), record(label), ...messages.map(record)]);
    await replace(path, bytes, beforeSwap);
    await syncDirectory(this.#folder.path);
    return { retention, expires, messages: messages.length, end: bytes.length };
  }

  /** Reads a topic's file, and leaves it fit to be appended to. */
  async #load(topic: string, path: string): Promise<{ tail: Tail; kept: Uint8Array[] }> {
    const bytes = await readIfPresent(path);
    const contents = bytes && parse(bytes, path);
    const [label, ...records] = contents?.records ?? [];
    const retention = label && retentionIn(label);
    if (!contents || !retention || contents.expires <= Date.now()) {
      this.#tails.delete(topic);
      if (retention) await rm(path);
      else if (bytes) await setAside(path, this.#log, `The history of topic "${topic}" starts again.`);
      return { tail: NO_FILE, kept: [] };
    }

    const { expires, end } = contents;
    const kept = records.filter((message) => message !== undefined).slice(-retention.count);
    if (records.includes(undefined)) {
      this.#tails.delete(topic);
      const outcome = `Topic "${topic}" keeps the ${kept.length} messages that could be read.`;
      const keepOriginal = () => setAside(path, this.#log, outcome);
      return { tail: await this.#rewrite(topic, path, retention, expires, kept, keepOriginal), kept };
    }
    if (end < bytes.length) {
      this.#tails.delete(topic);
      await truncate(path, end);
      this.#log.warn({ file: path }, `${path} ended in a message that was not fully written, which was dropped.`);
    }
    return { tail: { retention, expires, messages: records.length, end }, kept };
  }
}

function retentionIn(label: Uint8Array): Retention | undefined {
  const value = decodeData(label);
  if (!isPlainObject(value) || typeof value.count !== 'number' || typeof value.expireMs !== 'number') return undefined;
  return { count: value.count, expireMs: value.expireMs };
}
