import { validateHeaderName, validateHeaderValue } from 'node:http';
import { DomcastError } from '../errors.ts';
import { type CookieJar, cookieText } from './cookies.ts';
import type { CookieOptions, FirstResponse } from './types.ts';

/** What a mount has asked of the first response. */
export class PendingResponse implements FirstResponse {
  /** By lower-case name. */
  readonly headers = new Map<string, string[]>();
  location: URL | undefined;
  /** For the visitor to read, if the page is refused with no document. */
  detail = '';
  sent = false;
  #status = 200;
  #showsNotFound = false;
  readonly #secure: boolean;
  readonly #jar: () => CookieJar;

  constructor(secure: boolean, jar: () => CookieJar) {
    this.#secure = secure;
    this.#jar = jar;
  }

  get status(): number {
    return this.#status;
  }

  set status(status: number) {
    this.#checkOpen();
    if (!Number.isInteger(status) || status < 200 || status > 599) {
      throw new DomcastError(
        'ARGUMENT_INVALID',
        `${status} is not an HTTP status. Give a whole number from 200 to 599.`,
      );
    }
    this.#status = status;
  }

  /** Whether the status keeps the page from going live. */
  get isRefusal(): boolean {
    return this.#status >= 400 && !(this.#showsNotFound && this.#status === 404);
  }

  /** Answers 404 with a page that is live all the same. A status that a mount has set stands. */
  showNotFound(): void {
    if (this.#status !== 200) return;
    this.#status = 404;
    this.#showsNotFound = true;
  }

  setHeader(name: string, value: string | readonly string[]): this {
    this.#checkOpen();
    const values = [value].flat();
    validateHeaderName(name);
    for (const text of values) validateHeaderValue(name, text);
    if (name.toLowerCase() !== 'set-cookie') this.headers.set(name.toLowerCase(), values);
    else for (const text of values) if (this.#jar().write(text, 'response')) this.addCookie(text);
    return this;
  }

  setCookie(name: string, value: string, options: CookieOptions = {}): this {
    return this.setHeader('set-cookie', cookieText(name, value, this.#secure, options));
  }

  addCookie(text: string): void {
    this.headers.set('set-cookie', [...(this.headers.get('set-cookie') ?? []), text]);
  }

  #checkOpen(): void {
    if (!this.sent) return;
    throw new DomcastError(
      'RESPONSE_SENT',
      'The first response has been sent. Set its status and headers during mount. For a cookie, a listener has session.setCookie().',
    );
  }
}
