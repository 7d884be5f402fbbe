import type { Topic } from 'domcast';
import type { Database } from './database.ts';

export type Draft = { title: string; description: string; priority: string };
export type Ticket = Draft & { id: number; status: string; author: string; created: number; comments: number };
export type Comment = { id: number; text: string; author: string; created: number };

const TICKETS = 'SELECT *, (SELECT count(*) FROM comment WHERE ticket = ticket.id) AS comments FROM ticket';
export const MOST_LISTED = 200;

/** The tickets in the database. Each change is announced, so every open view follows it, on any node. */
export class Tickets {
  readonly changes: Topic<number>;
  readonly #database: Database;

  constructor(database: Database, changes: Topic<number>) {
    this.#database = database;
    this.changes = changes;
  }

  list(status: string, search: string): Ticket[] {
    const matching = "? IN (status, 'all') AND instr(lower(title || ' ' || description), lower(?))";
    return this.#all(`${TICKETS} WHERE ${matching} ORDER BY id DESC LIMIT ?`, status, search, MOST_LISTED);
  }

  find(id: number): Ticket | undefined {
    return this.#all<Ticket>(`${TICKETS} WHERE id = ?`, id)[0];
  }

  commentsOn(id: number): Comment[] {
    return this.#all('SELECT * FROM comment WHERE ticket = ? ORDER BY id', id);
  }

  countOpen(): number {
    return Number(this.#database.get("SELECT count(*) AS open FROM ticket WHERE status = 'open'")?.open);
  }

  async add({ title, description, priority }: Draft, author: string): Promise<number> {
    const values = [title, description, priority, author, Date.now()];
    const { lastInsertRowid } = this.#database.run("INSERT INTO ticket VALUES (NULL, ?, ?, ?, 'open', ?, ?)", values);
    await this.changes.publish(Number(lastInsertRowid));
    return Number(lastInsertRowid);
  }

  comment(id: number, text: string, author: string): Promise<void> {
    this.#database.run('INSERT INTO comment VALUES (NULL, ?, ?, ?, ?)', [id, text, author, Date.now()]);
    return this.changes.publish(id);
  }

  setStatus(id: number, status: 'open' | 'closed'): Promise<void> {
    this.#database.run('UPDATE ticket SET status = ? WHERE id = ?', [status, id]);
    return this.changes.publish(id);
  }

  #all<Row>(query: string, ...values: (string | number)[]): Row[] {
    return this.#database.all(query, values) as Row[];
  }
}
