import { parseSetCookie, type SetCookie, stringifySetCookie } from 'cookie';
import type { CookieOptions } from './types.ts';

/** A `Set-Cookie` text with the safe defaults. */
export function cookieText(name: string, value: string, isSecure: boolean, options: CookieOptions = {}): string {
  const { path = '/', httpOnly = true, secure = isSecure, sameSite = 'lax' } = options;
  return stringifySetCookie({ ...options, path, httpOnly, secure, sameSite, name, value });
}

export const hasExpired = ({ maxAge, expires }: SetCookie): boolean =>
  maxAge === undefined ? expires !== undefined && expires.getTime() <= Date.now() : maxAge <= 0;

/** The cookies of one visitor, as `document.cookie` shows them. */
export class CookieJar {
  /** Each name with its whole `name=value` text, which a browser does not decode either. */
  readonly #pairs: Map<string, string>;
  readonly #httpOnly = new Set<string>();
  /** What the browser last had: at first the request's cookies, and from then on its `document.cookie`. */
  #told: Map<string, string>;
  #hasLearned = false;

  /** `visible` is the browser's own `document.cookie`. A request does not say which of its cookies are HttpOnly. */
  constructor(header = '', visible?: string) {
    this.#told = byName(header);
    this.#pairs = new Map(this.#told);
    if (visible !== undefined) this.learn(visible);
  }

  /** Takes only what has changed in the browser, since our own latest writes may still be on their way to it. */
  learn(visible: string): void {
    const shown = byName(visible);
    for (const name of this.#told.keys()) {
      if (shown.has(name) || !this.#pairs.has(name)) continue;
      if (this.#hasLearned) this.#pairs.delete(name);
      else this.#httpOnly.add(name);
    }
    for (const [name, pair] of shown) {
      if (this.#told.get(name) === pair) continue;
      this.#pairs.set(name, pair);
      this.#httpOnly.delete(name);
    }
    this.#told = shown;
    this.#hasLearned = true;
  }

  read(): string {
    return [...this.#pairs].flatMap(([name, pair]) => (this.#httpOnly.has(name) ? [] : pair)).join('; ');
  }

  /** Takes a `Set-Cookie` text. Returns false if it comes from a document, which may not touch an HttpOnly cookie. */
  write(text: string, from: 'document' | 'response'): boolean {
    const [name, pair] = split(text)[0] ?? [];
    // biome-ignore lint/suspicious/noControlCharactersInRegex: a browser ignores a cookie that holds one
    if (name === undefined || pair === undefined || /[\0-\x08\n-\x1f\x7f]/.test(text)) return false;
    const cookie = parseSetCookie(text);
    if (from === 'document' && (cookie.httpOnly || this.#httpOnly.has(name))) return false;
    const expired = hasExpired(cookie);
    if (expired) this.#pairs.delete(name);
    else this.#pairs.set(name, pair);
    if (cookie.httpOnly && !expired) this.#httpOnly.add(name);
    else this.#httpOnly.delete(name);
    return true;
  }
}

function split(text: string): [name: string, pair: string][] {
  return text
    .split(';')
    .map((pair) => pair.trim())
    .filter(Boolean)
    .map((pair) => [pair.slice(0, Math.max(0, pair.indexOf('='))).trim(), pair]);
}

/** Of two cookies with one name, a browser lists the one with the longer path first. */
function byName(text: string): Map<string, string> {
  const pairs = new Map<string, string>();
  for (const [name, pair] of split(text)) if (!pairs.has(name)) pairs.set(name, pair);
  return pairs;
}
