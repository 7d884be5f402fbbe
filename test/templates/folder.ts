import { expect } from 'vitest';
import { defaultLimits } from '../../server/limits.ts';
import { Templates } from '../../server/templates/index.ts';

export function templatesIn(dirs, { dev = false, ...limits } = {}) {
  return new Templates({ dirs, dev, limits: { ...defaultLimits, ...limits } });
}

export function failure(code, part = '') {
  return expect.objectContaining({ code, message: expect.stringContaining(part) });
}
