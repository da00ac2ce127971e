// The table of peers, and the totals over them. The whole list is held here, to be searched and sorted at once.

import {get} from './api.js';
import {classes, html, show} from './dom.js';
import {count, duration, percent} from './format.js';
import {Pager} from './pager.js';
import {go, pick, place, watch} from './place.js';

const section = document.getElementById('peers');
const search = section.querySelector('input');
const pager = new Pager(section, draw);

const isUp = (peer) => peer.state === 'Established';
const plain = (text) => text.normalize('NFKC').toLowerCase();
const share = ({sent, spared}) => (spared ? spared / (sent + spared) : 0);

/** What each column sorts by. The reflector lists peers by address, and the sort is stable. */
const RANKS = {
  address: (peer) => peer.index,
  state: (peer) => (isUp(peer) ? peer.seconds : -1),
  entries: (peer) => peer.entries,
  sent: (peer) => peer.sent,
  spared: share,
};

let peers = [];
let order = {column: 'address', sign: 1};

export function findPeer(address) {
  return peers.find((peer) => peer.address === address);
}

export function sum(field) {
  return peers.reduce((total, peer) => total + peer[field], 0);
}

export async function refreshPeers() {
  let all = [];
  let cursor = null;
  do {
    const page = await get('peers', {limit: 10000, cursor});
    all = all.concat(page.items);
    cursor = page.next;
  } while (cursor);
  peers = all.map((peer, index) => ({...peer, index}));
  if (!place().peer && peers.length) {
    go({peer: (peers.find((peer) => peer.spared) ?? peers.find(isUp) ?? peers[0]).address}, {replace: true});
  }
  drawTotals();
  draw();
}

function drawTotals() {
  const total = (name, value, note) => show(document.getElementById(`total-${name}`), value, html('small', {}, note));
  total('peers', count(peers.filter(isUp).length), ` of ${count(peers.length)}`);
  total('entries', count(sum('entries')));
  total('sent', count(sum('sent')), ` from ${count(sum('received'))} received`);
  const all = {sent: sum('sent'), spared: sum('spared')};
  total('spared', percent(share(all)), ` ${count(all.spared)} of ${count(all.sent + all.spared)}`);
}

function draw() {
  const words = plain(search.value).trim();
  const rank = RANKS[order.column];
  const found = peers
    .filter((peer) => plain(`${peer.address} ${peer.description} ${peer.state} AS${peer.asn}`).includes(words))
    .sort((one, other) => order.sign * (rank(one) - rank(other)));
  const ifNone = peers.length ? 'No peer matches.' : 'No peer yet. A member of a range shows once it connects.';
  show(section.querySelector('tbody'), pager.cut(found, found.length, ifNone).map(row));
}

function row(peer) {
  return html('tr', {'aria-current': peer.address === place().peer},
    html('td', {}, pick('peer', peer.address), html('small', {}, peer.description || `AS ${peer.asn}`)),
    html('td', {},
      html('span', {class: classes({state: true, up: isUp(peer)})}, peer.restarting ? 'Restarting' : peer.state),
      html('small', {}, `for ${duration(peer.seconds)}`)),
    html('td', {class: 'number roomy'}, peer.filtered ? count(peer.entries) : '–'),
    html('td', {class: 'number'}, count(peer.sent)),
    html('td', {class: 'number'}, spared(peer)));
}

function spared(peer) {
  if (!isUp(peer) || !peer.filtered) {
    return html('small', {}, isUp(peer) ? 'no filter' : '–');
  }
  const bar = html('span', {class: 'share'});
  bar.style.setProperty('--share', `${share(peer) * 100}%`);
  return [bar, html('b', {}, percent(share(peer))), html('small', {}, count(peer.spared, 'route'))];
}

function sortBy(button) {
  const first = button.matches('.number *') ? -1 : 1;
  order = {column: button.value, sign: order.column === button.value ? -order.sign : first};
  section.querySelector('[aria-sort]').ariaSort = null;
  button.parentElement.ariaSort = order.sign > 0 ? 'ascending' : 'descending';
  drawFromStart();
}

function drawFromStart() {
  pager.start = 0;
  draw();
}

section.querySelectorAll('th button').forEach((button) => button.addEventListener('click', () => sortBy(button)));
search.addEventListener('input', drawFromStart);
watch(['peer'], draw);
