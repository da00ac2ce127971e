// Calls the reflector's API.

import {show} from './dom.js';

/** Returns the JSON at a path under /v1/, or throws an error with a line for the user and the HTTP status, if any. */
export async function get(path, query = {}, signal = undefined) {
  const url = new URL(`v1/${path}`, location.origin + location.pathname);
  url.search = new URLSearchParams(Object.entries(query).filter(([, value]) => value));
  let response;
  let body;
  try {
    response = await fetch(url, {signal});
    body = await response.json();
  } catch {
    throw new Error(`The reflector at ${location.host} does not answer.`);
  }
  if (!response.ok) {
    throw Object.assign(new Error(body.error), {status: response.status});
  }
  return body;
}

export function peerPath(address, rest) {
  return `peers/${encodeURIComponent(address)}/${rest}`;
}

/** The requests of one panel. A new one cancels the one in progress, and a failure shows in the panel. */
export class Requests {
  #section;
  #current = null;

  constructor(section) {
    this.#section = section;
  }

  get busy() {
    return this.#current !== null;
  }

  /** Runs work, which is given a function like get; and if that fails, clears what the panel showed. */
  async run(work, clear) {
    this.#current?.abort();
    const request = (this.#current = new AbortController());
    this.#section.ariaBusy = true;
    let problem = '';
    try {
      await work((path, query) => get(path, query, request.signal));
    } catch (error) {
      problem = error.message;
    }
    if (request === this.#current) {
      this.#current = null;
      this.#section.ariaBusy = false;
      show(this.#section.querySelector('.problem'), problem);
      if (problem) {
        clear();
      }
    }
  }
}
