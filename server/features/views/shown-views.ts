// Puts mounted layouts and views into a session's page, and takes out those that are left.

import { idOf, releaseCalls } from '../../dom/index.ts';
import type { SessionVisit } from '../../session/session.ts';
import { addStyles } from '../../templates/index.ts';
import { movesOf } from '../navigation.ts';
import type { Layer } from './layer.ts';

export class ShownViews {
  /** What shows, from the outermost layout to the view. */
  layers: readonly Layer[] = [];
  readonly #session: SessionVisit;
  readonly #announcer: HTMLElement;
  /** The stylesheets in the head that go when their views go. */
  #styles: Element[] = [];

  constructor(session: SessionVisit) {
    this.#session = session;
    // Screen readers follow only a region that was there before its text. The browser's module brings it out of hiding.
    this.#announcer = session.document.createElement('div');
    const attributes = { 'data-domcast-announcer': '', 'aria-live': 'assertive', 'aria-atomic': 'true', hidden: '' };
    for (const [name, value] of Object.entries(attributes)) this.#announcer.setAttribute(name, value);
  }

  /** Says that the view is about to be replaced. */
  set busy(busy: boolean) {
    const outlet = this.layers[0]?.outlet?.element;
    if (busy) outlet?.setAttribute('aria-busy', 'true');
    else outlet?.removeAttribute('aria-busy');
  }

  /** Returns those of the layers that are new. */
  show(layers: readonly Layer[]): Layer[] {
    const session = this.#session;
    const { document, live } = session;
    const isSwap = !session.mounting;
    const { root, title } = layers.at(-1)!;
    const entering = layers.filter((layer) => !this.layers.includes(layer));
    const before = this.#styles;
    const wanted = layers.flatMap(({ styles }) => styles);
    this.#styles = addStyles(document, wanted, before);
    if (isSwap) session.command('navigation', 'leave');

    for (const layer of this.layers.toReversed()) if (!layers.includes(layer)) layer.end();
    this.layers = layers;
    for (const layer of entering.toReversed()) layers[layers.indexOf(layer) - 1]?.outlet?.show(layer.root, live.mirror);
    for (const style of before) if (!this.#styles.includes(style)) style.remove();
    if (document.title !== title) document.title = title;
    if (!this.#announcer.isConnected) document.body.append(this.#announcer);

    if (isSwap) {
      this.#announcer.textContent = title;
      if (!root.hasAttribute('tabindex')) root.setAttribute('tabindex', '-1');
      live.mirror.commit();
      session.command('navigation', 'enter', movesOf(session), idOf(root));
    }
    for (const layer of entering) releaseCalls(layer.root);
    return entering;
  }
}
