// Writes values into an area whose nodes exist: one that was looked into, or that was never stamped.
import { isElement, isText, slotNode } from '../dom/index.ts';
import { childAt } from './children.ts';
import { nextSuffix, SUFFIX } from './ids.ts';
import { type Area, type Part, refuseCode, type Spot } from './parts.ts';
import { contentFragment, stencilOf } from './stencil.ts';
import { findTextPlace, isBlank, soleTextOf, textsOf } from './text-place.ts';
import { evaluate, type Shown, writePlace } from './variables.ts';

const bindings = new WeakMap<Element, Binding>();

/** Ties a part's spots to an area's nodes, so that a spot does not drift once its text is blank. */
export class Binding {
  /** What was last rendered, for `sync` to compare. */
  fingerprint: readonly unknown[] | undefined;
  /** The children that had to make way for a node that was given as the value. */
  #displaced: Node[] | undefined;
  readonly #part: Part;
  readonly #root: Element;
  /** For each spot. A text that does not exist yet has the element that will hold it. */
  readonly #nodes: (Text | Element | undefined)[];
  #suffix: string | undefined;

  /** `clone` is the stamped element that the part's slots belong to, if there is one. */
  static of(root: Element, part: Part, clone: Element | undefined): Binding {
    const known = bindings.get(root);
    if (known && known.#part === part) return known;
    const binding = new Binding(root, part, clone);
    if (known) binding.#displaced = known.#displaced;
    bindings.set(root, binding);
    return binding;
  }

  private constructor(root: Element, part: Part, clone: Element | undefined) {
    this.#part = part;
    this.#root = refuseCode(root);
    this.#suffix = clone && stencilOf(clone)?.suffixOf(clone);
    this.#nodes = part.spots.map((spot) => {
      const node = clone && spot.slot >= 0 ? slotNode(clone, spot.slot) : locate(root, spot);
      return isText(node) || isElement(node) ? node : undefined;
    });
  }

  /** Whether the markup was never like the pattern's, so that some `${name}` place has no node. */
  get lacksPlaces(): boolean {
    return this.#part.spots.some((spot, index) => spot.formula && !this.#nodes[index]);
  }

  showText(area: Area, shown: Shown): void {
    const holder = area.label ?? area.content;
    const index = this.#part.spots.indexOf(this.#part.text!);
    if (!holder.contains(this.#find(index) ?? null)) this.#nodes[index] = findTextPlace(refuseCode(holder));
    this.#write(index, shown);
  }

  showRecord(record: object): void {
    this.#part.spots.forEach(({ formula, attribute }, index) => {
      if (formula && this.#find(index)) this.#write(index, evaluate(formula, attribute, record));
    });
  }

  showNode(area: Area, node: Node): void {
    const holder = area.label ?? area.content;
    const children = [...holder.childNodes];
    if (children.length !== 1 || children[0] !== node) holder.replaceChildren(node);
    this.#displaced ??= children;
  }

  /** Undoes `showNode`, if that was the last thing shown. */
  dropNode(area: Area): void {
    if (this.#displaced) (area.label ?? area.content).replaceChildren(...this.#displaced);
    this.#displaced = undefined;
  }

  /** Puts the pattern's children back in the content element. */
  restore(content: Element): void {
    content.replaceChildren(contentFragment(this.#part, content.ownerDocument));
    this.relocate();
  }

  /** Finds the spots again in new copies of the pattern's nodes. */
  relocate(): void {
    this.#displaced = undefined;
    this.#part.spots.forEach((spot, index) => {
      if (spot.attribute && this.#root.contains(this.#nodes[index] ?? null)) return;
      this.#nodes[index] = locate(this.#root, spot);
      if (spot.attribute && this.#nodes[index]) this.#write(index, spot.written);
    });
  }

  /** A spot's node. If the application has replaced a text, as `textContent` does, this finds the new one. */
  #find(index: number): Text | Element | undefined {
    const node = this.#nodes[index];
    if (isText(node) ? this.#root.contains(node) : this.#part.spots[index]!.attribute) return node;
    const found = locate(this.#root, this.#part.spots[index]!);
    if (!found || (found !== node && isText(found) && this.#nodes.includes(found))) return undefined;
    this.#nodes[index] = found;
    return found;
  }

  #write(index: number, shown: Shown): void {
    const { attribute, written } = this.#part.spots[index]!;
    const node = this.#nodes[index]!;
    if (!attribute && isElement(node)) {
      if (shown === null || shown === '') return;
      this.#nodes[index] = node.appendChild(node.ownerDocument.createTextNode(String(shown)));
    } else if (attribute && typeof shown === 'string' && written.includes(SUFFIX)) {
      this.#suffix ??= nextSuffix(this.#root.ownerDocument);
      writePlace(node, attribute, shown.replaceAll(SUFFIX, this.#suffix));
    } else {
      writePlace(node, attribute, shown);
    }
  }
}

/** Finds a spot by where the pattern has it. */
function locate(root: Element, { path, tag, attribute, ordinal }: Spot): Text | Element | undefined {
  const owner = path.reduce<Element | null>((parent, index) => parent && childAt(parent, index), root);
  if (!owner || (owner !== root && owner.localName !== tag)) return undefined;
  if (attribute) return owner;
  const text = textsOf(owner).filter((text) => !isBlank(text))[ordinal] ?? soleTextOf(owner);
  return text ?? (owner.firstElementChild ? undefined : owner);
}
