// Runs before each file that shares its process, and fails the file if it leaves that process changed for the next.

import { afterAll, expect, vi } from 'vitest';

function processState(): Map<string, unknown> {
  // vitest and zod keep their own books in globals that start with two underscores.
  const globals = Object.getOwnPropertyNames(globalThis).filter((name) => !name.startsWith('__'));
  return new Map([
    ...globals.map((name) => [`globalThis.${name}`, Reflect.get(globalThis, name)]),
    ...Object.entries(process.env).map(([name, value]) => [`process.env.${name}`, value]),
    ['fake timers', vi.isFakeTimers()],
  ]);
}

const before = processState();

afterAll(() => {
  const after = processState();
  const names = new Set([...before.keys(), ...after.keys()]);
  const changed = [...names].filter((name) => !Object.is(before.get(name), after.get(name)));
  expect(changed, 'This file changes its process. Give it its own, with a line "// @isolated"').toEqual([]);
});
