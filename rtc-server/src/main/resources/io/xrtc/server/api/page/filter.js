// One peer's filter. The reflector searches it, and returns it a page at a time.

import {peerPath, Requests} from './api.js';
import {html, show} from './dom.js';
import {count, duration} from './format.js';
import {Pager} from './pager.js';
import {findPeer} from './peers.js';
import {go, pick, place, watch} from './place.js';

const BATCH = 200;
const TYPING_MILLIS = 250;
const GONE = 410;
const NOTHING = {items: [], total: 0, next: null, peer: null};

const section = document.getElementById('filter');
const search = section.querySelector('input');
const requests = new Requests(section);
const pager = new Pager(section, turn);

let list = NOTHING;
let typing;

/** A long filter is costly to read, and paging through it should be consistent; so only a short one is refreshed. */
export async function refreshFilter() {
  const peer = findPeer(place().peer);
  if (!requests.busy && (list === NOTHING || (peer?.entries ?? 0) <= BATCH)) {
    await load();
  }
  drawAbout();
}

function load() {
  const {peer} = place();
  return peer && requests.run((get) => readFirst(get, peer), clear);
}

async function readFirst(get, peer) {
  const page = await get(peerPath(peer, 'filter'), {limit: BATCH, search: search.value.trim()});
  list = {...page, peer, time: new Date()};
  draw();
  const first = list.items.find(hasKey);
  if (first && !place().key) {
    go({key: first.range}, {replace: true});
  }
}

function turn() {
  if (pager.end <= list.items.length || !list.next) {
    draw();
  } else if (!requests.busy) {
    requests.run(readMore, clear);
  }
}

async function readMore(get) {
  try {
    const page = await get(peerPath(list.peer, 'filter'), {limit: BATCH, cursor: list.next});
    list = {...list, next: page.next, items: list.items.concat(page.items)};
    draw();
  } catch (error) {
    if (error.status !== GONE) {
      throw error;
    }
    pager.start = 0;
    await readFirst(get, list.peer);
  }
}

function clear() {
  list = NOTHING;
  draw();
  section.style.minHeight = '';
}

function draw() {
  const isLong = findPeer(list.peer)?.entries > BATCH;
  const note = isLong ? `, as of ${list.time.toLocaleTimeString()}; choose the peer again to refresh` : '';
  show(section.querySelector('tbody'), pager.cut(list.items, list.total, whyEmpty(), note).map(row));
  // As entries come and go, the panels below must not shift.
  section.style.minHeight = `${section.offsetHeight}px`;
}

function whyEmpty() {
  const peer = findPeer(list.peer);
  if (!peer) {
    return '';
  } else if (peer.state !== 'Established' && !peer.restarting) {
    return 'It has no session, and so no filter.';
  } else if (!peer.filtered) {
    return 'It has no filter, so it gets every route.';
  }
  return search.value.trim() ? 'No entry matches.' : 'Its filter is empty, so it gets no VPN route.';
}

function drawAbout() {
  const address = place().peer;
  const peer = findPeer(address);
  show(section.querySelector('h2'), address ? `Filter of ${address}` : 'Filter');
  const facts = peer ? [
    peer.description,
    `AS ${peer.asn}`,
    peer.families.join(', '),
    peer.refusedRoutes && `${count(peer.refusedRoutes, 'route')} refused`,
    peer.refusedMemberships && `${count(peer.refusedMemberships, 'membership')} refused`,
    peer.malformedUpdates && count(peer.malformedUpdates, 'malformed UPDATE'),
    peer.lastError && `last error: ${peer.lastError}`,
  ] : [];
  show(section.querySelector('.about'), facts.filter(Boolean).join(' · '));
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
  pager.start = 0;
  load();
}

search.addEventListener('input', () => {
  clearTimeout(typing);
  typing = setTimeout(loadFromStart, TYPING_MILLIS);
});

watch(['peer'], () => {
  clear();
  drawAbout();
  loadFromStart();
});
