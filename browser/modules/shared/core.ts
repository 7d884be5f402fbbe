// What the script that loaded this module lends to it.

import type { Core } from '../../core.ts';
import { coreKey } from '../../core-key.ts';

const core: Core = Reflect.get(window, coreKey(new URL(import.meta.url)));

export const {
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
} = core;
