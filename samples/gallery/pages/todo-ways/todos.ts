// The data and the rules, which all four ways share.

import { randomUUID } from 'node:crypto';

export interface Todo {
  id: string;
  text: string;
  done: boolean;
}

export const FIRST: Todo[] = [
  { id: 'tent', text: 'Air the tent', done: true },
  { id: 'map', text: 'Buy a map', done: false },
];

export const add = (todos: Todo[], text: string): Todo[] =>
  text.trim() ? [...todos, { id: randomUUID(), text: text.trim(), done: false }] : todos;

export const mark = (todos: Todo[], id: string, done: boolean): Todo[] =>
  todos.map((todo) => (todo.id === id ? { ...todo, done } : todo));

export const remove = (todos: Todo[], id: string): Todo[] => todos.filter((todo) => todo.id !== id);

export function lower(todos: Todo[], id: string): Todo[] {
  const index = todos.findIndex((todo) => todo.id === id);
  return remove(todos, id).toSpliced(index + 1, 0, todos[index]!);
}

export const summary = (todos: Todo[]): string => `${todos.filter(({ done }) => !done).length} left to do`;
