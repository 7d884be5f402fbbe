// Ordinary DOM loops. Each has its markup, the loop over that markup's element, and what must be true afterwards.

const many = (open, each, close) => (count) =>
  open + Array.from({ length: count }, (_, at) => each(at)).join('') + close;

const list = many('<ul>', (at) => `<li id="item${at}" class="item"><b>x</b></li>`, '</ul>');
const options = (open) => many(open, (at) => `<option>${at}</option>`, '</select>');
const fields = many('<form>', (at) => `<label for="f${at}">x</label><input id="f${at}" name="n${at}">`, '</form>');
const radios = many('<form>', () => '<input type="radio" name="r" required>', '</form>');

const isEmpty = (root) => root.childElementCount === 0;
const all = (selector) => (root, count) => root.querySelectorAll(selector).length === count;
const create = (root, name, properties) => Object.assign(root.ownerDocument.createElement(name), properties);

const loop = (markup, turn, holds) => ({
  markup,
  run(root, count) {
    for (let at = 0; at < count; at++) turn(root, at, count);
  },
  holds,
});

export const LOOPS = {
  '`getElementById` for each id': loop(
    list,
    (root, at) => root.ownerDocument.getElementById(`item${at}`).setAttribute('title', 'x'),
    all('[title]'),
  ),
  '`getElementById`, adding what is missing': loop(
    () => '<ul></ul>',
    (root, at) =>
      root.ownerDocument.getElementById(`item${at}`) ?? root.append(create(root, 'li', { id: `item${at}` })),
    all('li'),
  ),
  "`querySelector('#id')`, removing from the end": loop(
    list,
    (root, at, count) => root.querySelector(`#item${count - 1 - at}`).remove(),
    isEmpty,
  ),
  "`querySelector('#id b')`": loop(
    list,
    (root, at) => root.querySelector(`#item${at} b`).setAttribute('title', 'x'),
    all('[title]'),
  ),
  '`getElementsByClassName` by index, writing': loop(
    list,
    (root, at) => root.getElementsByClassName('item')[at].setAttribute('title', 'x'),
    all('[title]'),
  ),
  '`getElementsByTagName`, removing the first': loop(
    list,
    (root) => root.getElementsByTagName('li')[0].remove(),
    isEmpty,
  ),
  '`childNodes`, removing the last': loop(
    list,
    (root) => root.childNodes[root.childNodes.length - 1].remove(),
    isEmpty,
  ),
  '`insertRow` after a `<template>`': loop(
    () => '<table><tbody><template></template></tbody></table>',
    (root) => root.insertRow(),
    all('tr'),
  ),
  '`select.remove(0)` while it has options': loop(
    options('<select>'),
    (root) => root.options.length > 0 && root.remove(0),
    isEmpty,
  ),
  'select each option of a `multiple`': loop(
    options('<select multiple>'),
    (root, at) => Object.assign(root.options[at], { selected: true }),
    all(':checked'),
  ),
  '`form.elements` by name, writing': loop(
    fields,
    (root, at) => root.elements[`n${at}`].setAttribute('title', 'x'),
    all('[title]'),
  ),
  '`labels` of each field': loop(
    fields,
    (root, at) => root.elements[at].labels[0].setAttribute('title', 'x'),
    all('[title]'),
  ),
  'append radios, half of them checked': loop(
    () => '<form></form>',
    (root, at) => root.append(create(root, 'input', { type: 'radio', name: 'r', checked: at % 2 === 0 })),
    (root) => root.querySelectorAll(':checked').length === 1,
  ),
  'validate each radio of one group': loop(
    radios,
    (root, at) => root.elements[at].toggleAttribute('data-bad', !root.elements[at].checkValidity()),
    all('[data-bad]'),
  ),
};
