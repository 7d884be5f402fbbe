/**
 * The writable properties that browsers have and few programs use. A write to one that this DOM lacked would make a
 * plain property and do nothing else, so each is either reflected or reported.
 */
import { elementClasses } from './html/registry.ts';
import { DomDocument } from './nodes/document.ts';
import { DomNode } from './nodes/node.ts';
import { flag, integer, type Kind, reflect, text, url } from './nodes/reflect.ts';
import { DomWindow } from './window.ts';

const blank: Kind = { ...text, text: (value) => `${value === null ? '' : value}` };
const CELL = { 'align vAlign ch=char chOff=charoff': text };
const SPACES = { 'hspace vspace': integer(0, 0), border: blank };

/** By the class's name, less `HTML` and `Element`. */
const REFLECTED: Record<string, Record<string, Kind>> = {
  Anchor: { 'charset coords rev shape': text },
  Area: { noHref: flag },
  Body: { 'aLink bgColor link text vLink': blank, background: text },
  BR: { clear: text },
  'Div Heading Legend Paragraph TableCaption': { align: text },
  'DList Menu OList UList': { compact: flag },
  Embed: { 'align name': text },
  HR: { 'align color size width': text, noShade: flag },
  Html: { version: text },
  IFrame: { 'align frameBorder scrolling': text, 'marginHeight marginWidth': blank, longDesc: url },
  Image: { ...SPACES, align: text, 'longDesc lowsrc': url },
  Input: { 'align useMap': text },
  'LI UList': { type: text },
  Link: { 'charset imageSizes imageSrcset rev target': text },
  Meta: { scheme: text },
  Object: { ...SPACES, 'align archive code codeType standby useMap': text, codeBase: url, declare: flag },
  Pre: { width: integer(0) },
  Script: { 'charset event htmlFor=for': text },
  Table: { 'align border frame rules summary width': text, 'bgColor cellPadding cellSpacing': blank },
  TableCell: { ...CELL, 'axis height width': text, bgColor: blank, noWrap: flag },
  'TableCol TableSection': CELL,
  TableRow: { ...CELL, bgColor: blank },
  Video: { disablePictureInPicture: flag },
};
for (const [classes, properties] of Object.entries(REFLECTED)) {
  for (const name of classes.split(' ')) reflect(elementClasses[`HTML${name}Element`]!, properties);
}

const WINDOW_HANDLERS =
  'onafterprint onbeforeprint onbeforeunload ongamepadconnected ongamepaddisconnected onlanguagechange onmessage ' +
  'onmessageerror onpagehide onpagereveal onpageshow onpageswap onrejectionhandled onstorage onunhandledrejection onunload';
const HANDLERS =
  'onbeforematch oncontextlost oncontextrestored onformdata onfullscreenerror onpointerrawupdate onsecuritypolicyviolation onslotchange ' +
  'onwebkitanimationend onwebkitanimationiteration onwebkitanimationstart onwebkittransitionend';

type Owner = { hostDocument: DomDocument };

function reportWrites({ prototype }: { prototype: object }, names: string): void {
  for (const name of names.split(' ')) {
    Object.defineProperty(prototype, name, {
      configurable: true,
      set(this: Owner, value: unknown) {
        this.hostDocument.hooks?.unmirrored(name);
        Object.defineProperty(this, name, { value, writable: true, enumerable: true, configurable: true });
      },
    });
  }
}

// These are below every class, so one that has such a property of its own keeps it.
reportWrites(
  DomNode,
  'ariaActiveDescendantElement ariaBrailleLabel ariaBrailleRoleDescription ariaColIndexText ariaControlsElements ' +
    'ariaDescribedByElements ariaDetailsElements ariaErrorMessageElements ariaFlowToElements ariaLabelledByElements ' +
    'ariaOwnsElements ariaRowIndexText autocorrect blocking capture closedBy command commandForElement controlsList ' +
    'fetchPriority htmlFor loading outerText popoverTargetAction popoverTargetElement shadowRootClonable ' +
    'shadowRootCustomElementRegistry shadowRootDelegatesFocus shadowRootMode shadowRootSerializable srcObject ' +
    'writingSuggestions onencrypted onenterpictureinpicture onleavepictureinpicture onwaitingforkey ' +
    `${HANDLERS} ${WINDOW_HANDLERS}`,
);
Object.defineProperty(elementClasses.HTMLStyleElement!.prototype, 'disabled', {
  configurable: true,
  get: () => false,
  set(this: Owner) {
    this.hostDocument.hooks?.unmirrored('style.disabled');
  },
});
reportWrites(
  DomDocument,
  'adoptedStyleSheets alinkColor bgColor designMode dir fgColor linkColor vlinkColor onpointerlockchange ' +
    'onpointerlockerror onreadystatechange',
);
reportWrites(DomWindow, `name opener status ${WINDOW_HANDLERS} ${HANDLERS}`);
