import { h } from './dom.js';

/** @typedef {Node | string | null | undefined | false} Child */

/**
 * @param {string} title
 * @param {...Child} children
 */
export const card = (title, ...children) => h('section', { class: 'card' }, h('h2', {}, title), ...children);

/**
 * @param {string} label
 * @param {string} value
 * @param {Child} [detail]
 */
export const tile = (label, value, detail) =>
  h('div', { class: 'tile' }, h('span', {}, label), h('strong', {}, value), h('small', {}, detail));

/**
 * A state in a sign and words as well as colour.
 * @param {'good' | 'warn' | 'bad'} level
 * @param {string} text
 */
export const badge = (level, text) =>
  h('span', { class: `badge ${level}` }, `${{ good: '✓', warn: '▲', bad: '✕' }[level]} ${text}`);

/** @param {Child} text */
export const note = text => h('p', { class: 'note' }, text);

/**
 * Shows a message of the service, which puts settings and commands between backticks.
 * @param {string} text
 */
export const message = text =>
  h('span', {}, ...text.split(/`([^`]*)`/).map((part, i) => (i % 2 === 1 ? h('code', {}, part) : part)));

/** @param {string} id */
export const siteAddress = id => `/site?${new URLSearchParams({ id })}`;

/**
 * On a phone each row becomes a small card, whose cells carry their headings.
 * @template T
 * @param {T[]} rows
 * @param {Record<string, (row: T) => Child>} columns
 * @param {string} empty
 */
export function table(rows, columns, empty = 'None.') {
  if (rows.length === 0) return note(empty);
  const names = Object.keys(columns);
  /** @param {T} row */
  const cells = row => names.map(name => h('td', { 'data-label': name }, columns[name](row)));
  const head = h('thead', {}, h('tr', {}, ...names.map(name => h('th', { scope: 'col' }, name))));
  const body = h('tbody', {}, ...rows.map(row => h('tr', {}, ...cells(row))));
  return h('table', { class: names.length > 4 ? 'wide' : '' }, head, body);
}

/**
 * Fills a part of the page again, and gives the keyboard back to the link or button that had it.
 * @param {HTMLElement} slot
 * @param {...Child} children
 */
export function fill(slot, ...children) {
  const focused = [...slot.querySelectorAll('a, button')].findIndex(element => element === document.activeElement);
  slot.replaceChildren(...h('div', {}, ...children).childNodes);
  const again = slot.querySelectorAll('a, button')[focused];
  if (again instanceof HTMLElement) again.focus({ preventScroll: true });
}

/**
 * An input whose value lives in the page's address, so that a view can be linked to.
 * @param {string} label
 * @param {string} key
 * @param {Record<string, string> | [string, string][]} kind An input's attributes, or a list's values and words.
 * @param {() => void} changed
 */
export function control(label, key, kind, changed) {
  const input = Array.isArray(kind)
    ? h('select', {}, ...kind.map(([value, text]) => h('option', { value }, text)))
    : h('input', kind);
  input.value = new URLSearchParams(location.search).get(key) ?? input.value;
  input.addEventListener(input.type === 'search' ? 'input' : 'change', () => {
    const url = new URL(location.href);
    url.searchParams.set(key, input.value);
    history.replaceState(null, '', url);
    changed();
  });
  return { input, label: h('label', {}, h('span', {}, label), input) };
}
