/** The elements with a little behaviour of their own. */

import { attr, hasAttr, setAttr } from '../core/attributes.ts';
import { childElements } from '../core/child-index.ts';
import { holdCall } from '../core/held-calls.ts';
import { command } from '../core/hooks.ts';
import { build } from '../core/lazy.ts';
import type { Attribute, Name } from '../core/names.ts';
import type { Target } from '../events/listeners.ts';
import type { DomDocument } from '../nodes/document.ts';
import { DomFragment } from '../nodes/parent.ts';
import { decimal, flag, oneOf, referrerPolicy, reflect, text, tokens, URL_PARTS, url } from '../nodes/reflect.ts';
import { writeData } from './control-data.ts';
import { isOneOf } from './form-owner.ts';
import { DomHTMLElement } from './html-element.ts';
import { isOnInteractive } from './interactive.ts';
import { isModal } from './open-state.ts';
import { readProperty, writeProperty } from './properties.ts';

export class HTMLTemplateElement extends DomHTMLElement {
  declare readonly templateContent: DomFragment;

  constructor(document: DomDocument, name: Name, attributes: readonly Attribute[]) {
    super(document, name, attributes);
    this.templateContent = new DomFragment(document);
    this.templateContent.template = this;
  }

  get content(): DomFragment {
    build(this);
    return this.templateContent;
  }
}

/** An element whose `text` is its content. */
export class TextualElement extends DomHTMLElement {
  get text(): string {
    return this.textContent!;
  }

  set text(value: string) {
    this.textContent = `${value}`;
  }
}

export class LinkElement extends TextualElement {
  declare href: string;

  override toString(): string {
    return this.href;
  }

  /** No link is followed here, but its click is not for a button or a box around it. */
  override activate(): (() => void) | undefined {
    return hasAttr(this, 'href') ? () => {} : undefined;
  }
}
reflect(LinkElement, {
  href: url,
  'target download rel hreflang type ping': text,
  referrerPolicy,
  'relList=rel': tokens,
});
for (const part of [...URL_PARTS, 'username', 'password'] as const) {
  Object.defineProperty(LinkElement.prototype, part, {
    configurable: true,
    get(this: LinkElement) {
      return URL.parse(this.href)?.[part] ?? (part === 'protocol' ? ':' : '');
    },
    set(this: LinkElement, value: string) {
      const parsed = URL.parse(this.href);
      if (parsed && Reflect.set(parsed, part, value)) this.href = parsed.href;
    },
  });
}

/** A visitor can change its `open` attribute, so a write to that counts as a write to a control. */
export class OpenableElement extends DomHTMLElement {
  override attributeChanged(name: string, _oldValue: string | null, value: string | null): void {
    if (name === 'open' && this.extras?.control) writeData(this, value === null ? { raised: false } : {});
  }
}
reflect(OpenableElement, { open: flag });

export class SummaryElement extends DomHTMLElement {
  override activate(target: Target): (cancelled: boolean) => void {
    return (cancelled) => {
      const details = this.parentElement;
      if (cancelled || !details || !isOneOf(details, 'details') || isOnInteractive(target, this)) return;
      if (childElements(details).find((child) => isOneOf(child, 'summary')) !== this) return;
      setAttr(details, 'open', hasAttr(details, 'open') ? null : '');
    };
  }
}

export class HTMLDialogElement extends OpenableElement {
  get returnValue(): string {
    return readProperty(this, 'returnValue', '');
  }

  set returnValue(value: string) {
    writeProperty(this, 'returnValue', `${value}`);
  }

  show(): void {
    this.#show('show');
  }

  showModal(): void {
    if (holdCall(this, () => this.isConnected && this.showModal())) return;
    if (!this.isConnected) throw new DOMException('The dialog is not in a document.', 'InvalidStateError');
    this.#show('showModal');
  }

  close(...result: [string?]): void {
    if (hasAttr(this, 'open') && result[0] !== undefined) this.returnValue = result[0];
    setAttr(this, 'open', null);
    writeData(this, { raised: false });
    command(this, 'close', ...result);
  }

  #show(method: 'show' | 'showModal'): void {
    const raised = method === 'showModal';
    if (hasAttr(this, 'open') && isModal(this) !== raised) {
      throw new DOMException('The dialog is already open in the other way. Close it first.', 'InvalidStateError');
    }
    if (!hasAttr(this, 'open')) setAttr(this, 'open', '');
    writeData(this, { raised });
    command(this, method);
  }
}

export class HTMLMediaElement extends DomHTMLElement {
  /** Resolves once the command is queued. Listen for `play` to learn whether the browser allowed it. */
  async play(): Promise<void> {
    command(this, 'play');
  }

  pause(): void {
    command(this, 'pause');
  }

  load(): void {
    command(this, 'load');
  }
}

function finite(value: unknown, name: string): number {
  if (Number.isFinite(Number(value))) return Number(value);
  throw new TypeError(`${name} must be a finite number.`);
}

function volume(value: unknown, name: string): number {
  const level = finite(value, name);
  if (level >= 0 && level <= 1) return level;
  throw new DOMException(`${name} must be from 0 to 1.`, 'IndexSizeError');
}

/** Chromium's range, which is the narrowest. */
const isPlayable = (rate: number): boolean => rate === 0 || (rate >= 1 / 16 && rate <= 16);

function rate(value: unknown, name: string): number {
  const given = finite(value, name);
  if (isPlayable(given)) return given;
  throw new DOMException(`${name} must be 0, or from 0.0625 to 16.`, 'NotSupportedError');
}

/** A browser throws nothing for this one, and keeps the rate that it had. */
function defaultRate(value: unknown, name: string, media: DomHTMLElement): unknown {
  const given = finite(value, name);
  if (isPlayable(given)) return given;
  media.ownerDocument.hooks?.unmirrored(`${name} out of range`);
  return Reflect.get(media, name);
}

type Conversion = (value: unknown, name: string, media: DomHTMLElement) => unknown;

/** Each playback property's conversion, and what it reads until it is written. */
const PLAYBACK: Record<string, [Conversion, (media: DomHTMLElement) => unknown]> = {
  muted: [Boolean, (media) => hasAttr(media, 'muted')],
  preservesPitch: [Boolean, () => true],
  volume: [volume, () => 1],
  currentTime: [finite, () => 0],
  playbackRate: [rate, () => 1],
  defaultPlaybackRate: [defaultRate, () => 1],
};
for (const [name, [convert, initial]] of Object.entries(PLAYBACK)) {
  Object.defineProperty(HTMLMediaElement.prototype, name, {
    configurable: true,
    get(this: HTMLMediaElement) {
      return readProperty(this, name, initial(this));
    },
    set(this: HTMLMediaElement, value: unknown) {
      writeProperty(this, name, convert(value, name, this));
    },
  });
}
reflect(HTMLMediaElement, {
  src: url,
  preload: oneOf('none metadata auto', 'metadata'),
  crossOrigin: oneOf('use-credentials', null, 'anonymous'),
  'autoplay loop controls disableRemotePlayback defaultMuted=muted': flag,
});

const clamp = (value: number, least: number, most: number) => Math.min(Math.max(value, least), most);
const numberIn = (element: DomHTMLElement, name: string, fallback: number) =>
  decimal(fallback).get(element, name) as number;

export class HTMLProgressElement extends DomHTMLElement {
  declare value: number;
  declare max: number;

  get position(): number {
    return attr(this, 'value') === null ? -1 : this.value / this.max;
  }
}

export class HTMLMeterElement extends DomHTMLElement {
  declare min: number;
  declare max: number;
  declare low: number;
}

/** A number that is read through limits, which other attributes give. */
const limited = <E extends DomHTMLElement>(get: (element: E, name: string) => number) => ({ ...decimal(0), get });

reflect(HTMLProgressElement, {
  max: limited((bar, name) => Math.max(numberIn(bar, name, 1), 0) || 1),
  value: limited((bar: HTMLProgressElement, name) => clamp(numberIn(bar, name, 0), 0, bar.max)),
});
reflect(HTMLMeterElement, {
  min: decimal(0),
  max: limited((meter: HTMLMeterElement, name) => Math.max(numberIn(meter, name, 1), meter.min)),
  value: limited((meter: HTMLMeterElement, name) => clamp(numberIn(meter, name, 0), meter.min, meter.max)),
  low: limited((meter: HTMLMeterElement, name) => clamp(numberIn(meter, name, meter.min), meter.min, meter.max)),
  high: limited((meter: HTMLMeterElement, name) => clamp(numberIn(meter, name, meter.max), meter.low, meter.max)),
  optimum: limited((meter: HTMLMeterElement, name) =>
    clamp(numberIn(meter, name, (meter.min + meter.max) / 2), meter.min, meter.max),
  ),
});
