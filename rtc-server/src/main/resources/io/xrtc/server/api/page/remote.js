// A list that the reflector holds. It is read a batch at a time, as its pages are turned.

import {Pager} from './pager.js';

export const BATCH = 200;

const GONE = 410;
const NOTHING = {items: [], total: 0, next: null};

export class RemoteList {
  time = null;
  #page = NOTHING;
  #source = null;
  #requests;
  #pager;
  #draw;

  /** Calls draw whenever there is something else to show. */
  constructor(section, requests, draw) {
    this.#requests = requests;
    this.#draw = draw;
    this.#pager = new Pager(section, () => this.#turn());
  }

  get total() {
    return this.#page.total;
  }

  /** Returns all that has been read. */
  get items() {
    return this.#page.items;
  }

  /** Reads the first batch, and stays on the page that is shown. */
  async read(get, path, query = {}) {
    this.adopt(await get(path, {...query, limit: BATCH}), path, query);
  }

  /** Takes a first batch that the caller has read. */
  adopt(page, path, query) {
    this.#page = page;
    this.#source = {path, query};
    this.time = new Date();
    this.#draw();
  }

  rewind() {
    this.#pager.start = 0;
  }

  clear() {
    this.#page = NOTHING;
    this.time = null;
    this.#draw();
  }

  /** Returns the items to show. */
  cut(ifNone, note = '') {
    return this.#pager.cut(this.#page.items, this.#page.total, ifNone, note);
  }

  #turn() {
    if (this.#pager.end <= this.#page.items.length || !this.#page.next) {
      this.#draw();
    } else if (!this.#requests.busy) {
      this.#requests.run((get) => this.#readMore(get), () => this.clear());
    }
  }

  async #readMore(get) {
    const {path, query} = this.#source;
    try {
      const {next, items} = await get(path, {limit: BATCH, cursor: this.#page.next});
      this.#page = {...this.#page, next, items: this.#page.items.concat(items)};
      this.#draw();
    } catch (error) {
      if (error.status !== GONE) {
        throw error;
      }
      this.rewind();
      await this.read(get, path, query);
    }
  }
}
