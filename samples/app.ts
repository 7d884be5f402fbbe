import { type App, type AppOptions, createApp } from 'domcast';
import { chat } from './chat/chat.ts';
import { gallery } from './gallery/index.ts';
import { grid } from './grid/grid.ts';

/** All the samples in one app. */
export async function createSamples(options?: AppOptions): Promise<App> {
  const app = createApp(options);
  app.static('/', new URL('./', import.meta.url));
  app.page('/', new URL('./index.html', import.meta.url));
  chat(app);
  grid(app);
  await gallery(app);
  return app;
}
