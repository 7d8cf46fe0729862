// A sortable table that shows one page of its rows at a time. The module has no state; each Table has its own.

import { element, updateChildren } from './dom.js';
import { formatCount } from './format.js';

/**
 * A column is an object with these properties:
 *   title       its heading
 *   value(row)  what the rows are sorted by. A column whose value is missing in every row is left out
 *   cell(row)   optional: the text, the element or the array of these to show. By default it is the value
 *   className   optional: the CSS class of its cells
 */
export class Table {
  #columns;
  #pageSize;

  // All the rows, in the order in which they were given.
  #rows = [];

  // The column that the reader sorted by; null while the rows keep the given order.
  #sortColumn = null;
  #isAscending = true;

  // Counted from 0. After show(), it is a page that has rows, or 0 if there are none.
  #pageIndex = 0;

  #head = element('tr');
  #body = element('tbody');
  #emptyNote = element('p', { className: 'muted' });
  #range = element('span');
  #previous = element('button', { ariaLabel: 'Previous page', onclick: () => this.#turnPage(-1) }, '←');
  #next = element('button', { ariaLabel: 'Next page', onclick: () => this.#turnPage(1) }, '→');
  #pager = element('div', { className: 'pager', hidden: true }, this.#range, this.#previous, this.#next);

  /** `emptyText` stands in place of the rows while there are none. */
  constructor(parent, columns, { pageSize = 25, emptyText = '' } = {}) {
    this.#columns = columns;
    this.#pageSize = pageSize;
    this.#emptyNote.textContent = emptyText;
    const table = element('table', {}, element('thead', {}, this.#head), this.#body);
    parent.append(element('div', { className: 'scroller' }, table), this.#emptyNote, this.#pager);
  }

  /** Replaces the rows, and keeps the reader's sorting and page. */
  show(rows) {
    this.#rows = rows;
    const lastPageIndex = Math.ceil(rows.length / this.#pageSize) - 1;
    this.#pageIndex = Math.max(0, Math.min(this.#pageIndex, lastPageIndex));

    const columns = this.#columns.filter(column => rows.some(row => !isMissing(column.value(row))));
    const start = this.#pageIndex * this.#pageSize;
    const pageRows = this.#sortedRows().slice(start, start + this.#pageSize);
    updateChildren(this.#head, columns.map(column => this.#heading(column)));
    updateChildren(this.#body, pageRows.map(row => rowElement(columns, row)));
    this.#emptyNote.hidden = rows.length > 0 || !this.#emptyNote.textContent;
    this.#showPager(start, start + pageRows.length);
  }

  #showPager(start, end) {
    const total = this.#rows.length;
    this.#pager.hidden = total <= this.#pageSize;
    this.#range.textContent = `${formatCount(start + 1)}–${formatCount(end)} of ${formatCount(total)}`;
    this.#previous.disabled = start === 0;
    this.#next.disabled = end >= total;
  }

  #heading(column) {
    const direction = this.#isAscending ? 'ascending' : 'descending';
    const ariaSort = column === this.#sortColumn ? direction : null;
    const button = element('button', { onclick: () => this.#sortBy(column) }, column.title);
    return element('th', { ariaSort, className: column.className ?? '' }, button);
  }

  // Rows without a value stay at the end in both directions.
  #sortedRows() {
    if (!this.#sortColumn) return this.#rows;
    const entries = this.#rows.map(row => ({ row, value: this.#sortColumn.value(row) }));
    const withValue = entries.filter(entry => !isMissing(entry.value));
    const withoutValue = entries.filter(entry => isMissing(entry.value));
    const sign = this.#isAscending ? 1 : -1;
    withValue.sort((a, b) => sign * compare(a.value, b.value));
    return [...withValue, ...withoutValue].map(entry => entry.row);
  }

  // A second click on a heading reverses the order.
  #sortBy(column) {
    this.#isAscending = column === this.#sortColumn ? !this.#isAscending : true;
    this.#sortColumn = column;
    this.#pageIndex = 0;
    this.show(this.#rows);
  }

  #turnPage(step) {
    this.#pageIndex += step;
    this.show(this.#rows);
  }
}

/** A column for each name in `titles`. It shows the estimate with its error, and sorts by the value alone. */
export function estimateColumns(titles) {
  return Object.entries(titles).map(([name, title]) => ({ title, value: row => row[name], cell: row => row.text[name] }));
}

const isMissing = value => value == null || value === '';

function compare(a, b) {
  if (a < b) return -1;
  if (a > b) return 1;
  return 0;
}

function rowElement(columns, row) {
  return element('tr', {}, ...columns.map(column => cellElement(column, row)));
}

function cellElement(column, row) {
  const content = column.cell ? column.cell(row) : column.value(row);
  const children = Array.isArray(content) ? content : [content];
  return element('td', { className: column.className ?? '' }, ...children);
}
