// Analyses a pattern once: where its values go, and which of those spots become slots of its shape.
import { childElementIndex, isElement, type Name, type Shape, shapeOf } from '../dom/index.ts';
import { DomcastError } from '../errors.ts';
import { SUFFIX, suffixIds } from './ids.ts';
import { canHoldText, findTextPlace, isBlank, textsOf } from './text-place.ts';
import { type Formula, findPlaces, holdsCode } from './variables.ts';

/** The elements that show one value: an item, a cell or a tree node. */
export interface Area {
  readonly root: Element;
  readonly content: Element;
  /** Where the default renderer writes, if that is narrower than the content. */
  readonly label?: Element | null;
}

/** A text or an attribute that differs from clone to clone. */
export interface Spot {
  /** Its slot in the shape, or -1 for a text that is only made once there is something to write. */
  readonly slot: number;
  readonly attribute: Name | undefined;
  readonly formula: Formula | undefined;
  /** What the pattern has there, with SUFFIX after each fixed id. */
  readonly written: string;
  /** To find it in markup that was not stamped: the child indexes down to its element, and that element's name. */
  readonly path: readonly number[];
  readonly tag: string;
  /** For a text, its index among the element's texts that are not blank; -1 if it is blank. */
  readonly ordinal: number;
}

/** What an area looks like in the pattern. */
export interface Part {
  readonly spots: readonly Spot[];
  /** The default renderer's spot. */
  readonly text: Spot | undefined;
  readonly content: Shape;
}

export interface Analysis {
  readonly shape: Shape;
  /** One for each slot. */
  readonly spots: readonly Spot[];
  readonly parts: readonly Part[];
  /** The spots outside every area, such as the attributes of a row. */
  readonly frame: Part;
}

interface Draft {
  readonly node: Text | Element;
  readonly attribute: Name | undefined;
  readonly formula?: Formula;
  readonly slot: number;
}

/** Changes the pattern as it goes, so it takes a copy that nobody else holds. */
export function analyse(pattern: Element, areas: readonly Area[], uniqueIds: boolean): Analysis {
  const contents = areas.map(({ content }) => shapeOf(content));
  const whole = shapeOf(pattern);
  const renamed = uniqueIds ? suffixIds(pattern, SUFFIX) : [];
  const drafts: Draft[] = [];
  const draftsByNode = new Map<Node, Draft[]>();
  const draftAt = (node: Text | Element, attribute?: Name, formula?: Formula): Draft => {
    const known = draftsByNode.get(node) ?? [];
    let draft = known.find((it) => it.attribute?.qualifiedName === attribute?.qualifiedName);
    if (!draft) {
      draft = { node, attribute, formula, slot: drafts.length };
      drafts.push(draft);
      draftsByNode.set(node, [...known, draft]);
    }
    return draft;
  };
  for (const { node, attribute, formula } of findPlaces(pattern)) draftAt(node, attribute, formula);
  const hasPlaces = drafts.length > 0;
  for (const { node, attribute } of renamed) draftAt(node, attribute);

  const texts = areas.map((area): Draft => {
    const place = findTextPlace(refuseCode(area.label ?? area.content));
    if (!isElement(place)) return draftAt(place);
    // A pattern with `${name}` places is filled through those, and its empty elements are left empty.
    if (hasPlaces || !canHoldText(place)) return { node: place, attribute: undefined, slot: -1 };
    return draftAt(place.appendChild(pattern.ownerDocument.createTextNode('')));
  });

  const spotsByRoot = new Map<Node, Spot[]>(areas.map(({ root }) => [root, []]));
  const outside: Spot[] = [];
  const spots = drafts.map((draft) => {
    let root = isElement(draft.node) ? draft.node : draft.node.parentElement!;
    while (root !== pattern && !spotsByRoot.has(root)) root = root.parentElement!;
    const spot = spotOf(draft, root);
    (spotsByRoot.get(root) ?? outside).push(spot);
    return spot;
  });
  const parts = areas.map(({ root }, index): Part => {
    const own = spotsByRoot.get(root)!;
    const text = spots[texts[index]!.slot] ?? spotOf(texts[index]!, root);
    return { spots: text.slot < 0 ? [...own, text] : own, text, content: contents[index]! };
  });
  return { shape: shapeOf(pattern, drafts), spots, parts, frame: { spots: outside, text: undefined, content: whole } };
}

function spotOf({ node, attribute, formula, slot }: Draft, root: Element): Spot {
  const owner = isElement(node) ? node : node.parentElement!;
  const path: number[] = [];
  for (let step = owner; step !== root; step = step.parentElement!) path.unshift(childElementIndex(step));
  const where = { slot, attribute, formula, path, tag: owner.localName };
  if (isElement(node)) {
    const written = attribute ? node.getAttributeNS(attribute.namespaceURI, attribute.localName) : null;
    return { ...where, written: written ?? '', ordinal: -1 };
  }
  const texts = textsOf(owner).filter((text) => !isBlank(text));
  return { ...where, written: node.data, ordinal: texts.indexOf(node) };
}

export function refuseCode(content: Element): Element {
  if (!holdsCode(content)) return content;
  throw new DomcastError(
    'UNSAFE_PLACE',
    `A value written in <${content.localName}> would become code.\n` +
      'Use an element that shows its text as the pattern, such as <li> or <span>.',
  );
}
