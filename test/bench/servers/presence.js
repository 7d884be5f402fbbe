// A crowd whose members each join a topic and listen to its presence, one after another.

import { randomUUID } from 'node:crypto';
import { createApp, diskBackplane } from '../../../dist/server/index.js';
import { redisBackplane } from '../../../dist/server/redis/index.js';
import { host } from './host.js';

/** `place` is a Redis URL, a directory, or nothing for the default backplane. */
async function crowd(size, place) {
  const backplane = place && (place.startsWith('redis:') ? redisBackplane({ url: place }) : diskBackplane(place));
  const app = createApp(backplane ? { backplane } : {});
  const topic = app.topic(randomUUID());
  await topic.members();
  let calls = 0;
  let complete = 0;
  let done;
  const told = new Promise((resolve) => {
    done = resolve;
  });

  const started = performance.now();
  for (let n = 0; n < size; n++) {
    await topic.join({ name: `Guest ${n}` });
    await topic.onPresence((members) => {
      calls++;
      if (members.length === size && ++complete === size) done();
    });
  }
  await told;
  const ms = performance.now() - started;
  await app.close();
  return { ms, calls };
}

host((_request, response) => response.end(), { crowd });
