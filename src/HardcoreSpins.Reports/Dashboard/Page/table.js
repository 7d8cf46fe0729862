import { element, patch } from './dom.js';
import { count } from './words.js';

/**
 * A sortable table that draws one page of its rows.
 * A column is { title, cell(row), sort(row), className }; one that is empty in every row is left out.
 */
export class Table {
  #rows = [];
  #sorted = null;
  #direction = 1;
  #page = 0;

  constructor(parent, columns, { pageSize = 25, empty = '' } = {}) {
    Object.assign(this, { columns, pageSize });
    this.head = element('tr');
    this.body = element('tbody');
    this.range = element('span');
    this.previous = element('button', { ariaLabel: 'Previous page', onclick: () => this.#turn(-1) }, '←');
    this.next = element('button', { ariaLabel: 'Next page', onclick: () => this.#turn(1) }, '→');
    this.pager = element('div', { className: 'pager', hidden: true }, this.range, this.previous, this.next);
    this.empty = element('p', { className: 'muted' }, empty);
    const table = element('table', {}, element('thead', {}, this.head), this.body);
    parent.append(element('div', { className: 'scroller' }, table), this.empty, this.pager);
  }

  show(rows) {
    this.#rows = rows;
    const shown = this.columns.filter(column => rows.some(row => (column.sort(row) ?? '') !== ''));
    this.#page = Math.max(0, Math.min(this.#page, Math.ceil(rows.length / this.pageSize) - 1));
    const first = this.#page * this.pageSize;
    const page = this.#inOrder().slice(first, first + this.pageSize);

    patch(this.head, shown.map(column => this.#heading(column)));
    patch(this.body, page.map(row => element('tr', {}, ...shown.map(column => Table.#cell(column, row)))));
    this.empty.hidden = rows.length > 0 || !this.empty.textContent;
    this.pager.hidden = rows.length <= this.pageSize;
    this.range.textContent = `${count(first + 1)}–${count(first + page.length)} of ${count(rows.length)}`;
    this.previous.disabled = first === 0;
    this.next.disabled = first + page.length >= rows.length;
  }

  static #cell(column, row) {
    const content = (column.cell ?? column.sort)(row);
    return element('td', { className: column.className ?? '' }, ...[content].flat());
  }

  #heading(column) {
    const ariaSort = column !== this.#sorted ? null : this.#direction > 0 ? 'ascending' : 'descending';
    const button = element('button', { onclick: () => this.#sortBy(column) }, column.title);
    return element('th', { ariaSort, className: column.className ?? '' }, button);
  }

  // Rows without a value stay at the end in both directions.
  #inOrder() {
    if (!this.#sorted) return this.#rows;
    return this.#rows
      .map(row => ({ row, value: this.#sorted.sort(row) ?? '' }))
      .sort((a, b) => (a.value === '') - (b.value === '') || this.#direction * ((a.value > b.value) - (a.value < b.value)))
      .map(({ row }) => row);
  }

  #sortBy(column) {
    this.#direction = column === this.#sorted ? -this.#direction : 1;
    this.#sorted = column;
    this.#page = 0;
    this.show(this.#rows);
  }

  #turn(pages) {
    this.#page += pages;
    this.show(this.#rows);
  }
}

/** A column of error-barred values for each name. */
export const estimateColumns = titles =>
  Object.entries(titles).map(([name, title]) => ({ title, sort: row => row[name], cell: row => row.text[name] }));
