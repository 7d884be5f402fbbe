import { DomcastError } from '../../errors.ts';

function needsScreen(name: string): never {
  throw new DomcastError(
    'NEEDS_SCREEN',
    `${name} needs a screen, and the server has none. Ask the browser with "await session.measure(element)".`,
  );
}

/** Defines the members that only a browser can answer. A setter that the class has is kept. */
export function refuseScreenMembers(owner: { prototype: object }, properties: string, methods: string): void {
  for (const name of properties.split(' ')) {
    Object.defineProperty(owner.prototype, name, { configurable: true, get: () => needsScreen(name) });
  }
  for (const name of methods.split(' ')) {
    Object.defineProperty(owner.prototype, name, {
      configurable: true,
      writable: true,
      value: () => needsScreen(`${name}()`),
    });
  }
}
