// Shows a long list a few rows at a time, so that its length costs the browser nothing.

import {html, show} from './dom.js';
import {count} from './format.js';

const ROWS = 8;

export class Pager {
  start = 0;
  #rows;
  #total = 0;
  #status = html('p', {role: 'status'});
  #previous = html('button', {type: 'button', class: 'previous'}, 'Previous');
  #next = html('button', {type: 'button', class: 'next'}, 'Next');

  constructor(section, onTurn, rows = ROWS) {
    this.#rows = rows;
    section.querySelector('.pager').append(this.#status, this.#previous, this.#next);
    const turn = (step) => {
      if (this.start + step >= 0 && this.start + step < this.#total) {
        this.start += step;
        onTurn();
      }
    };
    this.#previous.addEventListener('click', () => turn(-rows));
    this.#next.addEventListener('click', () => turn(rows));
    this.cut([], 0, '');
  }

  get end() {
    return this.start + this.#rows;
  }

  /** Returns the items to show, of the first ones of a list, and says which they are. */
  cut(items, total, ifNone, note = '') {
    this.#total = total;
    this.start = Math.min(this.start, Math.max(0, Math.ceil(items.length / this.#rows) - 1) * this.#rows);
    const end = Math.min(this.end, total);
    show(this.#status, total ? `${count(this.start + 1)}–${count(end)} of ${count(total)}${note}` : ifNone);
    // A button that was truly disabled would drop the keyboard's focus.
    this.#previous.ariaDisabled = this.start === 0;
    this.#next.ariaDisabled = end === total;
    this.#previous.hidden = this.#next.hidden = total <= this.#rows;
    return items.slice(this.start, end);
  }
}
