import { type App, type AppOptions, createApp } from 'domcast';
import { chat } from './chat/chat.ts';
import { openDatabase } from './desk/database.ts';
import { desk, userOf } from './desk/desk.ts';
import { gallery } from './gallery/index.ts';
import { grid, gridLimits } from './grid/grid.ts';

/** All the samples in one app. */
export async function createSamples(options?: AppOptions, deskFile = ':memory:'): Promise<App> {
  const database = await openDatabase(deskFile);
  const app = createApp({ limits: gridLimits, ...options, identify: (request) => userOf(database, request) });
  app.static('/', new URL('./', import.meta.url));
  app.page('/', new URL('./index.html', import.meta.url));
  // Declared first, so that the desk's own 404 is only for paths that begin as the desk's do.
  app.layout(new URL('./missing.html', import.meta.url)).notFound({ html: '<a href="/">See all the samples</a>' });
  desk(app, database);
  chat(app);
  grid(app);
  await gallery(app);
  return app;
}
