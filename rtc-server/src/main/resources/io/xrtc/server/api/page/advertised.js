// The memberships that one peer is told, and why.

import {peerPath, Requests} from './api.js';
import {html, show} from './dom.js';
import {asOf, count} from './format.js';
import {code} from './parts.js';
import {findPeer, isUp} from './peers.js';
import {pick, place, watch} from './place.js';
import {BATCH, RemoteList} from './remote.js';

const section = document.getElementById('advertised');
const requests = new Requests(section);
const list = new RemoteList(section, requests, draw);

let live = false;

/** Finding the reasons is a walk over all filters, so the list stays live only in a small network. */
export async function refreshAdvertised(isSmall) {
  live = isSmall && list.total <= BATCH;
  if (!requests.busy && (live || !list.time)) {
    await load();
  }
}

function load() {
  const {peer} = place();
  show(section.querySelector('h2'), peer ? `Advertised to ${peer}` : 'Advertised');
  return peer && requests.run((get) => list.read(get, peerPath(peer, 'advertised')), () => list.clear());
}

function draw() {
  const peer = findPeer(place().peer);
  const ifNone = peer && isUp(peer) ? 'It is told no membership.' : 'It has no session, and so is told nothing.';
  const note = live || !list.time ? '' : `, ${asOf(list.time)}; choose the peer again to refresh`;
  show(section.querySelector('tbody'), list.cut(list.time ? ifNone : '', note).map(row));
}

function row({range, form, detail, askers, askerCount}) {
  const more = askerCount > askers.length && `and ${count(askerCount - askers.length)} more`;
  const [, origin, key] = range.match(/^(?:(.*origin \d+) )?(.*)$/);
  return html('tr', {},
    html('td', {}, code(key), html('small', {}, form, origin && ` · ${origin}`)),
    html('td', {class: 'wraps'}, detail, html('small', {}, askers.map((each) => [pick('peer', each), ' ']), more)));
}

watch(['peer'], () => {
  list.rewind();
  list.clear();
  load();
});
