import { createHash, randomBytes } from 'node:crypto';
import type { Database } from './database.ts';
import { checkPassword } from './passwords.ts';

export const LOGIN_COOKIE = 'desk-login';
export const LOGIN_SECONDS = 8 * 3600;

/** Only this is stored, so a copy of the database lets nobody in. */
const digestOf = (token: string): string => createHash('sha256').update(token).digest('hex');

export class Logins {
  readonly #database: Database;

  constructor(database: Database) {
    this.#database = database;
  }

  /** Resolves to the cookie's value, if the password is right. */
  async open(name: string, password: string): Promise<string | undefined> {
    const account = this.#database.get('SELECT hash FROM account WHERE name = ?', [name]);
    if (!(await checkPassword(password, account?.hash?.toString()))) return undefined;
    const token = randomBytes(32).toString('hex');
    this.#database.run('DELETE FROM login WHERE expires < ?', [Date.now()]);
    this.#database.run('INSERT INTO login VALUES (?, ?, ?)', [
      digestOf(token),
      name,
      Date.now() + LOGIN_SECONDS * 1000,
    ]);
    return token;
  }

  userOf(token: string): string | undefined {
    const query = 'SELECT name FROM login WHERE digest = ? AND expires > ?';
    return this.#database.get(query, [digestOf(token), Date.now()])?.name?.toString();
  }

  closeAll(name: string): void {
    this.#database.run('DELETE FROM login WHERE name = ?', [name]);
  }
}
