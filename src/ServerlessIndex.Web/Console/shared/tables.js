import { el, nothing } from './dom.js';
import { formats, seriesName, words } from './format.js';

/** A return, with its sign and its colour. @param {number | string | null} value */
export function change(value) {
  const text = formats.change(value);
  return el('span', text.startsWith('+') ? 'up' : text.startsWith('−') ? 'down' : '', text);
}

/**
 * A table that sorts by any column.
 * @template {object} Row
 * @param {Row[]} rows
 * @param {Column<Row>[]} columns
 * @param {{ empty?: string, limit?: number }} [options] Rows past the limit wait behind a button.
 */
export function table(rows, columns, { empty = 'None.', limit = 50 } = {}) {
  if (rows.length === 0) return nothing(empty);
  const body = el('tbody');
  const shown = [...rows];
  const classOf = (/** @type {Column<Row>} */ column) => `${column.format ? 'figure' : ''} ${column.style ?? ''}`;
  const more = el('button', { className: 'more', onclick: () => fill((limit = Infinity)) }, `Show all ${formats.count(rows.length)}`);
  const heads = columns.map(column =>
    el('th', { scope: 'col', className: classOf(column) }, el('button', { onclick: () => sort(column) }, column.label ?? words(column.key))));

  /** @param {number} most */
  function fill(most) {
    body.replaceChildren(...shown.slice(0, most).map(one => el('tr', {}, columns.map(column => el('td', classOf(column), cell(one, column))))));
    more.hidden = most >= shown.length;
  }

  /** @param {Column<Row>} column */
  function sort(column) {
    const head = heads[columns.indexOf(column)];
    const ascending = head.ariaSort === null ? !column.format : head.ariaSort === 'descending';
    heads.forEach(other => (other.ariaSort = null));
    head.ariaSort = ascending ? 'ascending' : 'descending';
    const order = (/** @type {unknown} */ a, /** @type {unknown} */ b) => (column.format ? Number(a) - Number(b) : String(a ?? '').localeCompare(String(b ?? '')));
    shown.sort((a, b) => (ascending ? 1 : -1) * order(a[column.key], b[column.key]));
    fill(limit);
  }

  fill(limit);
  return el('div', {}, el('div', 'scroll', el('table', {}, el('thead', {}, el('tr', {}, heads)), body)), more);
}

/** @template {object} Row @param {Row} one @param {Column<Row>} column */
function cell(one, column) {
  const value = /** @type {string | number | null} */ (one[column.key]);
  if (column.show) return column.show(one);
  if (column.format === 'change') return change(value);
  if (column.format && column.format !== 'exact') return formats[column.format](value);
  return value === null ? '–' : column.key === 'series' ? seriesName(String(value)) : String(value);
}
