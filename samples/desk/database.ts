import sqlite from 'node-sqlite3-wasm';
import { ACCOUNTS, PASSWORD, TICKETS } from './examples.ts';
import { hashPassword } from './passwords.ts';

export type Database = sqlite.Database;

const FORMAT = 1;

const SCHEMA = `
  CREATE TABLE account (name TEXT PRIMARY KEY, hash TEXT NOT NULL);
  CREATE TABLE login (digest TEXT PRIMARY KEY, name TEXT NOT NULL REFERENCES account, expires INTEGER NOT NULL);
  CREATE TABLE ticket (
    id INTEGER PRIMARY KEY, title TEXT NOT NULL, description TEXT NOT NULL, priority TEXT NOT NULL,
    status TEXT NOT NULL, author TEXT NOT NULL, created INTEGER NOT NULL
  );
  CREATE TABLE comment (
    id INTEGER PRIMARY KEY, ticket INTEGER NOT NULL REFERENCES ticket, text TEXT NOT NULL, author TEXT NOT NULL,
    created INTEGER NOT NULL
  );
  CREATE INDEX comment_ticket ON comment (ticket);
  PRAGMA user_version = ${FORMAT};`;

/** Opens the file, and fills a new one with the examples. */
export async function openDatabase(file: string): Promise<Database> {
  const database = new sqlite.Database(file);
  const format = (): unknown => database.get('PRAGMA user_version')?.user_version;
  // Several nodes may share the file.
  database.exec('PRAGMA busy_timeout = 5000');
  if (format() === 0) {
    const hashes = await Promise.all(ACCOUNTS.map(() => hashPassword(PASSWORD)));
    database.exec('BEGIN IMMEDIATE');
    if (format() === 0) fill(database, hashes);
    database.exec('COMMIT');
  }
  if (format() !== FORMAT) throw new Error(`${file} has format ${format()}, and this desk reads format ${FORMAT}.`);
  return database;
}

function fill(database: Database, hashes: string[]): void {
  database.exec(SCHEMA);
  for (const [index, name] of ACCOUNTS.entries()) {
    database.run('INSERT INTO account VALUES (?, ?)', [name, hashes[index]!]);
  }
  for (const [index, [title, description, priority, status, ...comments]] of TICKETS.entries()) {
    const created = Date.now() - (TICKETS.length - index) * 7 * 3600_000;
    const values = [index + 1, title, description, priority, status, ACCOUNTS[0]!, created];
    database.run('INSERT INTO ticket VALUES (?, ?, ?, ?, ?, ?, ?)', values);
    for (const [turn, text] of comments.entries()) {
      const comment = [index + 1, text, ACCOUNTS[(turn + 1) % 2]!, created + (turn + 1) * 1500_000];
      database.run('INSERT INTO comment VALUES (NULL, ?, ?, ?, ?)', comment);
    }
  }
}
