// One peer's filter. The reflector searches it, and returns it a page at a time.

import {peerPath, Requests} from './api.js';
import {html, show} from './dom.js';
import {asOf, count, duration} from './format.js';
import {findPeer, isUp} from './peers.js';
import {go, pick, place, watch} from './place.js';
import {BATCH, RemoteList} from './remote.js';

const TYPING_MILLIS = 250;

const section = document.getElementById('filter');
const search = section.querySelector('input');
const requests = new Requests(section);
const list = new RemoteList(section, requests, draw);

let typing;

/** A long filter is costly to read, and paging through it should be consistent; so only a short one is refreshed. */
export async function refreshFilter() {
  if (!requests.busy && (!list.time || !isLong())) {
    await load();
  }
}

function isLong() {
  return findPeer(place().peer)?.entries > BATCH;
}

function load() {
  const {peer} = place();
  show(section.querySelector('h2'), peer ? `Filter of ${peer}` : 'Filter');
  return peer && requests.run(async (get) => {
    await list.read(get, peerPath(peer, 'filter'), {search: search.value.trim()});
    const first = list.items.find(hasKey);
    if (first && !place().key) {
      go({key: first.range}, {replace: true});
    }
  }, clear);
}

function clear() {
  list.clear();
  section.style.minHeight = '';
}

function draw() {
  const note = list.time && isLong() ? `, ${asOf(list.time)}; choose the peer again to refresh` : '';
  show(section.querySelector('tbody'), list.cut(whyEmpty(), note).map(row));
  // As entries come and go, the panels below must not shift.
  section.style.minHeight = `${section.offsetHeight}px`;
}

function whyEmpty() {
  const peer = list.time && findPeer(place().peer);
  if (!peer) {
    return '';
  } else if (!isUp(peer) && !peer.restarting) {
    return 'It has no session, and so no filter.';
  } else if (!peer.filtered) {
    return 'It has no filter, so it gets every route.';
  }
  return search.value.trim() ? 'No entry matches.' : 'Its filter is empty, so it gets no VPN route.';
}

function hasKey(entry) {
  return entry.community !== 'default' && entry.community !== '*';
}

function row(entry) {
  const facts = [entry.form, entry.family, entry.originAs !== null && `origin AS ${entry.originAs}`];
  return html('tr', {},
    html('td', {},
      hasKey(entry) ? pick('key', entry.range) : html('code', {}, entry.range),
      html('small', {}, facts.filter(Boolean).join(' · '))),
    html('td', {}, entry.source, html('small', {}, `for ${duration(entry.ageSeconds)}`)),
    html('td', {class: 'number'}, count(entry.routes)));
}

function loadFromStart() {
  list.rewind();
  load();
}

search.addEventListener('input', () => {
  clearTimeout(typing);
  typing = setTimeout(loadFromStart, TYPING_MILLIS);
});

watch(['peer'], () => {
  clear();
  loadFromStart();
});
