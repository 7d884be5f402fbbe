/** Which class each element gets. */

import { attr, hasAttr } from '../core/attributes.ts';
import { HTML, MATHML, type Name, SVG } from '../core/names.ts';
import { mixIn, rename } from '../core/store.ts';
import { DomElement } from '../nodes/element.ts';
import {
  flag,
  integer,
  type Kind,
  oneOf,
  referrerPolicy,
  reflect,
  text,
  textOrNull,
  tokens,
  url,
} from '../nodes/reflect.ts';
import { refuseScreenMembers } from '../nodes/screen.ts';
import { CustomElement } from './custom-element.ts';
import {
  HTMLDialogElement,
  HTMLMediaElement,
  HTMLMeterElement,
  HTMLProgressElement,
  HTMLTemplateElement,
  LinkElement,
  OpenableElement,
  SummaryElement,
  TextualElement,
} from './elements.ts';
import {
  HTMLButtonElement,
  HTMLFieldSetElement,
  HTMLFormElement,
  HTMLLabelElement,
  HTMLLegendElement,
  HTMLOutputElement,
  LabelMembers,
  OwnedElement,
} from './form.ts';
import { DomHTMLElement, StyledElement } from './html-element.ts';
import { HTMLInputElement } from './input.ts';
import { HTMLOptGroupElement, HTMLOptionElement, HTMLSelectElement } from './select.ts';
import {
  HTMLTableCellElement,
  HTMLTableElement,
  HTMLTableRowElement,
  HTMLTableSectionElement,
  span,
} from './tables.ts';
import { HTMLTextAreaElement } from './text-control.ts';

type ElementClass = typeof DomElement;

class SVGElement extends StyledElement {}
class MathMLElement extends StyledElement {}
refuseScreenMembers(SVGElement, 'currentScale', 'getBBox getCTM getScreenCTM getComputedTextLength getTotalLength');

/** A class with nothing of its own but reflected attributes. */
function plain(name: string, attributes: Record<string, Kind> = {}, base: ElementClass = DomHTMLElement): ElementClass {
  const elementClass = class extends base {};
  rename(elementClass, `HTML${name}Element`);
  reflect(elementClass, attributes);
  return elementClass;
}

const size = { 'width height': integer(0, 0) };
/** The one address that the document's own resolves, and not its base. */
const baseHref: Kind = {
  get(element, name) {
    const value = attr(element, name) ?? '';
    const own = element.ownerDocument.context?.url.href ?? 'about:blank';
    return URL.parse(value, own)?.href ?? (hasAttr(element, name) ? value : own);
  },
};
const loading = oneOf('lazy eager', 'auto');
const fetched = { crossOrigin: oneOf('use-credentials', null, 'anonymous'), referrerPolicy };

const CLASSES: Record<string, ElementClass> = {
  a: plain('Anchor', { name: text }, LinkElement),
  area: plain('Area', { 'alt coords shape': text }, LinkElement),
  audio: plain('Audio', {}, HTMLMediaElement),
  base: plain('Base', { href: baseHref, target: text }),
  'blockquote q': plain('Quote', { cite: url }),
  body: plain('Body'),
  br: plain('BR'),
  button: HTMLButtonElement,
  canvas: plain('Canvas', { width: integer(300, 0), height: integer(150, 0) }),
  caption: plain('TableCaption'),
  'col colgroup': plain('TableCol', { span: span(1, 1000), width: text }),
  data: plain('Data', { value: text }),
  datalist: plain('DataList', { options: { get: (list) => list.getElementsByTagName('option') } }),
  'del ins': plain('Mod', { cite: url, dateTime: text }),
  details: plain('Details', { name: text }, OpenableElement),
  dialog: HTMLDialogElement,
  dir: plain('Directory'),
  div: plain('Div'),
  dl: plain('DList'),
  embed: plain('Embed', { src: url, 'type width height': text }),
  fieldset: HTMLFieldSetElement,
  font: plain('Font', { 'color face size': text }),
  form: HTMLFormElement,
  frame: plain('Frame', { name: text, src: url }),
  frameset: plain('FrameSet', { 'cols rows': text }),
  'h1 h2 h3 h4 h5 h6': plain('Heading'),
  head: plain('Head'),
  hr: plain('HR'),
  html: plain('Html'),
  iframe: plain('IFrame', {
    src: url,
    'srcdoc name allow width height': text,
    referrerPolicy,
    loading,
    sandbox: tokens,
    allowFullscreen: flag,
  }),
  img: plain('Image', {
    ...size,
    ...fetched,
    src: url,
    'alt name srcset sizes useMap': text,
    isMap: flag,
    loading,
    decoding: oneOf('sync async', 'auto'),
  }),
  input: HTMLInputElement,
  label: HTMLLabelElement,
  legend: HTMLLegendElement,
  li: plain('LI', { value: integer(0) }),
  link: plain('Link', {
    ...fetched,
    href: url,
    'rel as media type hreflang integrity': text,
    'relList=rel sizes': tokens,
    disabled: flag,
  }),
  map: plain('Map', { name: text }),
  marquee: plain('Marquee'),
  menu: plain('Menu'),
  meta: plain('Meta', { 'name content media httpEquiv=http-equiv': text }),
  meter: HTMLMeterElement,
  object: plain('Object', { data: url, 'type name width height': text }, OwnedElement),
  ol: plain('OList', { start: integer(1), reversed: flag, type: text }),
  optgroup: HTMLOptGroupElement,
  option: HTMLOptionElement,
  output: HTMLOutputElement,
  p: plain('Paragraph'),
  param: plain('Param', { 'name value': text }),
  picture: plain('Picture'),
  'pre listing xmp': plain('Pre'),
  progress: HTMLProgressElement,
  script: plain(
    'Script',
    {
      ...fetched,
      src: url,
      'type integrity': text,
      referrerPolicy: { ...textOrNull, get: referrerPolicy.get },
      'async defer noModule': flag,
    },
    TextualElement,
  ),
  select: HTMLSelectElement,
  slot: plain('Slot', { name: text }),
  source: plain('Source', { ...size, src: url, 'type srcset sizes media': text }),
  span: plain('Span'),
  style: plain('Style', { 'media type': text }),
  summary: SummaryElement,
  table: HTMLTableElement,
  'tbody thead tfoot': HTMLTableSectionElement,
  'td th': HTMLTableCellElement,
  template: HTMLTemplateElement,
  textarea: HTMLTextAreaElement,
  time: plain('Time', { dateTime: text }),
  title: plain('Title', {}, TextualElement),
  tr: HTMLTableRowElement,
  track: plain('Track', {
    src: url,
    kind: oneOf('subtitles captions descriptions chapters', 'subtitles', 'metadata'),
    'srclang label': text,
    default: flag,
  }),
  ul: plain('UList'),
  video: plain('Video', { ...size, poster: url, playsInline: flag }, HTMLMediaElement),
};

const WITH_NO_CLASS =
  'abbr acronym address article aside b basefont bdi bdo big center cite code dd dfn dt em figcaption figure footer ' +
  'header hgroup i kbd main mark nav nobr noembed noframes noscript plaintext rb rp rt rtc ruby s samp search section ' +
  'small strike strong sub sup tt u var wbr';
const HTMLUnknownElement = plain('Unknown');
mixIn(LabelMembers, HTMLMeterElement, HTMLProgressElement);

const byName = new Map(
  Object.entries({ ...CLASSES, [WITH_NO_CLASS]: DomHTMLElement }).flatMap(([names, each]) =>
    names.split(' ').map((name) => [name, each]),
  ),
);

export function elementClassFor({ namespaceURI, localName }: Name): ElementClass {
  if (namespaceURI === HTML)
    return byName.get(localName) ?? (localName.includes('-') ? CustomElement : HTMLUnknownElement);
  return namespaceURI === SVG ? SVGElement : namespaceURI === MATHML ? MathMLElement : DomElement;
}

// A bundler may rename a class, but not a key.
const WRITTEN_OUT = {
  HTMLButtonElement,
  HTMLDialogElement,
  HTMLFieldSetElement,
  HTMLFormElement,
  HTMLInputElement,
  HTMLLabelElement,
  HTMLLegendElement,
  HTMLMediaElement,
  HTMLMeterElement,
  HTMLOptGroupElement,
  HTMLOptionElement,
  HTMLOutputElement,
  HTMLProgressElement,
  HTMLSelectElement,
  HTMLTableCellElement,
  HTMLTableElement,
  HTMLTableRowElement,
  HTMLTableSectionElement,
  HTMLTemplateElement,
  HTMLTextAreaElement,
};
for (const [name, each] of Object.entries(WRITTEN_OUT)) rename(each, name);

/** The classes by the names that a window gives them. */
export const elementClasses: Record<string, ElementClass> = {
  ...Object.fromEntries(
    [...byName.values()].filter(({ name }) => name.startsWith('HTML')).map((each) => [each.name, each]),
  ),
  Element: DomElement,
  HTMLElement: DomHTMLElement,
  HTMLMediaElement,
  HTMLUnknownElement,
  SVGElement,
  MathMLElement,
};
