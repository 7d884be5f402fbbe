import { ElementTree, type ElementTreeNode, type ElementTreeNodeList } from '../../index.ts';
import { ActiveMark } from '../active.ts';
import { setAttribute } from '../markup.ts';
import { StatusLine } from '../status.ts';
import type { Item } from './item.ts';
import { completePattern } from './pattern.ts';
import { MESSAGES, type TreeOptions } from './types.ts';

/** A tree's elements. A hidden root has none. */
export class View<N> {
  /** The list, which takes the focus. */
  readonly list: HTMLElement;
  readonly status: StatusLine;
  readonly messages: typeof MESSAGES;
  readonly #options: TreeOptions<N>;
  readonly #tree: ElementTree;
  readonly #nodes = new WeakMap<Item<N>, ElementTreeNode>();
  readonly #items = new WeakMap<Element, Item<N>>();
  /** For each level's pattern, whether it has `${name}` places. The last one repeats. */
  readonly #hasPlaces: boolean[];
  readonly #active: ActiveMark;

  constructor(element: HTMLElement, options: TreeOptions<N>) {
    const list = element.querySelector<HTMLElement>('ul, ol')!;
    this.list = list;
    this.#options = options;
    this.#active = new ActiveMark(list);
    this.messages = { ...MESSAGES, ...options.messages };
    this.status = new StatusLine(element, this.messages.retry);
    completePattern(list);
    this.#hasPlaces = Array.from(list.querySelectorAll('.domcast-node'), (node) => node.outerHTML.includes('${'));
    this.#tree = new ElementTree(list, { rootless: true });

    list.setAttribute('role', 'tree');
    list.setAttribute('tabindex', '0');
    list.classList.add('domcast-tree-list');
    setAttribute(list, 'aria-multiselectable', options.selection === 'multiple' || undefined);
    setAttribute(list, 'data-lines', options.lines ? '' : undefined);
    setAttribute(list, 'data-no-icons', options.icons === false ? '' : undefined);
    setAttribute(list, 'data-no-root-handles', options.rootHandles === false ? '' : undefined);
  }

  /** The item whose own row is or holds an element. */
  find(target: Element): Item<N> | undefined {
    const element = target.closest('.domcast-node')?.parentElement ?? target;
    return this.#items.get(element);
  }

  add(item: Item<N>): void {
    if (!item.parent && this.#options.rootVisible === false) return;
    const node = this.#listOf(item.parent).insertTreeNodeAt(item.index);
    this.#nodes.set(item, node);
    this.#items.set(node.getParentElement(), item);
    this.showSelected(item, false);
  }

  /** To the place that its `index` says. */
  move(item: Item<N>): void {
    const from = this.#nodes.get(item)!.getIndex();
    if (from !== item.index) this.#listOf(item.parent).moveTreeNode(from, from, item.index);
  }

  remove(item: Item<N>): void {
    const node = this.#nodes.get(item);
    if (node) node.getParentElement().remove();
    else this.#listOf(undefined).removeAllTreeNodes();
  }

  /** Shows whether it is a leaf, open or busy. */
  showState(item: Item<N>): void {
    const element = this.#nodes.get(item)?.getParentElement();
    const isBusy = item.work !== undefined && item.expanded && !item.children;
    setAttribute(element ?? this.list, 'aria-busy', isBusy || undefined);
    if (element) setAttribute(element, 'aria-expanded', item.leaf ? undefined : item.expanded);
  }

  showNode(item: Item<N>, isNew: boolean): void {
    const view = this.#nodes.get(item);
    if (!view) return;
    const { renderer, rootVisible } = this.#options;
    const { node, text, expanded, leaf } = item;
    const level = Math.min(item.depth - (rootVisible === false ? 1 : 0), this.#hasPlaces.length - 1);
    if (this.#hasPlaces[level]) view.setValue({ ...(typeof node === 'object' && node), node, text });
    else if (!renderer) view.setValue(text);
    if (!renderer) return;
    const parts = { element: view.getLabelElement()!, icon: view.getIconElement()! };
    renderer({ ...parts, node, path: item.path, expanded, leaf, isNew });
  }

  showSelected(item: Item<N>, selected: boolean): void {
    const element = this.#nodes.get(item)?.getParentElement();
    if (element && this.#options.selection !== 'none') setAttribute(element, 'aria-selected', selected);
  }

  showActive(item: Item<N> | undefined): void {
    this.#active.moveTo(item && this.#nodes.get(item)?.getParentElement());
  }

  /** A script needs it to show a range. */
  showAnchor(item: Item<N> | undefined, isAnchor: boolean): void {
    if (item && this.#options.selection === 'multiple')
      this.#nodes.get(item)?.getParentElement().toggleAttribute('data-anchor', isAnchor);
  }

  reveal(item: Item<N>): void {
    this.#nodes.get(item)?.getContentElement().scrollIntoView({ block: 'nearest' });
  }

  #listOf(parent: Item<N> | undefined): ElementTreeNodeList {
    return ((parent && this.#nodes.get(parent)) || this.#tree).getChildTreeNodeList();
  }
}
