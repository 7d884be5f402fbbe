import { parsedChildren } from './adopt.ts';
import { setAttribute } from './attributes.ts';
import { optionId, readControl } from './controls.ts';
import { coreKey } from './core-key.ts';
import { fieldNames, held, listeners, sendEvent } from './events.ts';
import { extensions } from './extensions.ts';
import { reportFault } from './faults.ts';
import { blocks, eachBelow, idOf, idReader, link, nodeOf, register, serverNodeOf } from './nodes.ts';
import { holdsServerNode, observe, serverValues, turns } from './observer.ts';
import { markPending, note, outbox } from './outbox.ts';
import { page } from './page.ts';
import { build, placeFor, removeNodes } from './tree.ts';
import { postValues, reportedValues, touch, typedIn, userIsAhead } from './values.ts';

/**
 * What the script lends to its modules, since each is a bundle of its own. They import it from modules/shared/core.ts.
 * The build shortens the names that start with `$`, and no others.
 */
const core = {
  $optionId: optionId,
  $blocks: blocks,
  $build: build,
  $idReader: idReader,
  $eachBelow: eachBelow,
  $extensions: extensions,
  $fieldNames: fieldNames,
  $held: held,
  $holdsServerNode: holdsServerNode,
  $idOf: idOf,
  $reportedValues: reportedValues,
  $link: link,
  $listeners: listeners,
  $markPending: markPending,
  $nodeOf: nodeOf,
  $note: note,
  $observe: observe,
  $outbox: outbox,
  $page: page,
  $parsedChildren: parsedChildren,
  $placeFor: placeFor,
  $postValues: postValues,
  $readControl: readControl,
  $register: register,
  $removeNodes: removeNodes,
  $reportFault: reportFault,
  $sendEvent: sendEvent,
  $serverNodeOf: serverNodeOf,
  $serverValues: serverValues,
  $setAttribute: setAttribute,
  $touch: touch,
  $turns: turns,
  $typedIn: typedIn,
  $userIsAhead: userIsAhead,
};

export type Core = typeof core;

/** Must come before any module is loaded. */
export const lendCore = (): void => void Object.assign(window, { [coreKey(page.$source!)]: core });
