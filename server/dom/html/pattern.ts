/** The `pattern` attribute. A visitor chooses the text, and a regular expression can take years over the wrong one. */
import { type Context, createContext, Script } from 'node:vm';
import { DomcastError } from '../../errors.ts';
import { attr } from '../core/attributes.ts';
import type { DomDocument } from '../nodes/document.ts';
import type { DomElement } from '../nodes/element.ts';

/** What one field may take. */
const FIELD_MS = 100;
/** What it may take once its page has used half of that: still plenty for any honest text. */
const HURRIED_MS = 2;
/** Once a page has used this much, its fields are not tried at all. */
const PAGE_MS = 400;
/** The share of passing time that a page gets back. */
const REFILL = 0.1;

interface Account {
  used: number;
  at: number;
  /** The patterns that have been logged. */
  readonly logged: Set<string>;
}

const accounts = new WeakMap<DomDocument, Account>();
/** One validation asks several times. */
const verdicts = new WeakMap<DomElement, { question: string; misses: boolean }>();

let runner: { script: Script; context: Context } | undefined;

/** Only a script's timeout can stop V8 in the middle of a match. */
function runFor(ms: number, work: () => void): void {
  runner ??= { script: new Script('work()'), context: createContext({}) };
  runner.context.work = work;
  try {
    runner.script.runInContext(runner.context, { timeout: ms });
  } catch {
    // The work has set no result, which tells the caller.
  } finally {
    runner.context.work = undefined;
  }
}

function cpuMs(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

function accountOf(document: DomDocument): Account {
  const account = accounts.get(document) ?? { used: 0, at: 0, logged: new Set() };
  accounts.set(document, account);
  const now = performance.now();
  account.used = Math.max(0, account.used - (now - account.at) * REFILL);
  account.at = now;
  return account;
}

/** Undefined if the time ran out. */
function tryMatch(whole: RegExp, texts: string[], allowed: number, account: Account): boolean | undefined {
  let misses: boolean | undefined;
  // The timeout goes by the clock, so on a busy machine it can pass before the match has had its turn.
  for (let left = allowed; left >= 1 && account.used < PAGE_MS; ) {
    const before = cpuMs();
    let ms = 0;
    runFor(Math.ceil(left), () => {
      const started = performance.now();
      misses = texts.some((text) => !whole.test(text));
      ms = performance.now() - started;
    });
    const spent = cpuMs() - before;
    account.used += misses === undefined ? Math.max(spent, 0.5) : Math.min(ms, spent);
    left = misses === undefined ? left - spent : 0;
  }
  return misses;
}

function compile(pattern: string): RegExp | undefined {
  try {
    return new RegExp(`^(?:${new RegExp(pattern, 'v').source})$`, 'v');
  } catch {
    // The standard ignores a pattern that does not compile.
    return undefined;
  }
}

/** Whether one of a field's texts fails its pattern, or takes too long to tell. */
export function missesPattern(control: DomElement, texts: string[]): boolean {
  const pattern = attr(control, 'pattern');
  const whole = pattern !== null && texts.length > 0 && compile(pattern);
  if (!whole) return false;
  const question = JSON.stringify([pattern, texts]);
  const known = verdicts.get(control);
  if (known?.question === question) return known.misses;
  const document = control.ownerDocument;
  const account = accountOf(document);
  const isHurried = account.used >= FIELD_MS / 2;
  const misses = tryMatch(whole, texts, isHurried ? HURRIED_MS : FIELD_MS, account);
  if (misses !== undefined || !isHurried) verdicts.set(control, { question, misses: misses ?? true });
  if (misses === undefined && !account.logged.has(pattern)) {
    account.logged.add(pattern);
    const warning = new DomcastError(
      'PATTERN_TOO_SLOW',
      `Checking pattern="${pattern}" ran out of time, so its field counts as invalid.\n` +
        'Rewrite any pattern that can match a text in many ways, as (a+)+ can.',
    );
    if (document.hooks) document.hooks.warn(warning);
    else console.warn(warning.message);
  }
  return misses ?? true;
}
