// The table of peers, and the totals over them. The whole list is held here, to be searched and sorted at once.

import {get} from './api.js';
import {classes, html, show} from './dom.js';
import {count, duration, percent} from './format.js';
import {Pager} from './pager.js';
import {go, pick, place, watch} from './place.js';

const section = document.getElementById('peers');
const search = section.querySelector('input');
const scope = section.querySelector('select');
const pager = new Pager(section, draw);

const MAX_NAMED_DOWN = 4;

export const isUp = (peer) => peer.state === 'Established';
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

const SCOPES = {
  all: () => true,
  down: (peer) => !isUp(peer),
  wrong: (peer) => peer.findings.length > 0,
};

let peers = [];
let onFirstRead;

/** Settles once the reflector has listed its peers. */
export const peersRead = new Promise((resolve) => (onFirstRead = resolve));

let order = {column: 'address', sign: 1};

export function findPeer(address) {
  return peers.find((peer) => peer.address === address);
}

/** Returns the peers with the text in their address or name; or, for a whole text, as all of either. */
export function matchingPeers(text, {whole = false} = {}) {
  const words = plain(text).trim();
  const exact = peers.filter((peer) => [peer.address, plain(peer.description)].includes(words));
  const has = (peer) => plain(`${peer.address} ${peer.description} AS${peer.asn}`).includes(words);
  return (words && exact.length) || whole ? exact : peers.filter(has);
}

export function stateOf(peer) {
  const name = (peer.shutDown && 'Shut down') || (peer.restarting && 'Restarting') || peer.state;
  return html('span', {class: classes({state: true, up: isUp(peer)})}, name);
}

export function peerCount() {
  return peers.length;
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
  onFirstRead();
  drawTotals();
  drawDown();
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

/** Those that went down last come first. */
function drawDown() {
  const down = peers.filter(SCOPES.down).sort((one, other) => one.seconds - other.seconds);
  const total = document.getElementById('total-down');
  show(total, count(down.length));
  total.classList.toggle('warm', down.length > 0);
  show(document.getElementById('down'), down.length > 0 && [
    'Down: ',
    down.slice(0, MAX_NAMED_DOWN).map((peer) => [pick('peer', peer.address), ' ']),
    down.length > MAX_NAMED_DOWN && `and ${count(down.length - MAX_NAMED_DOWN)} more`,
  ]);
}

function draw() {
  const words = plain(search.value).trim();
  const rank = RANKS[order.column];
  const found = peers
    .filter(SCOPES[scope.value])
    .filter((peer) => plain(`${peer.address} ${peer.description} ${peer.state} AS${peer.asn}`).includes(words))
    .sort((one, other) => order.sign * (rank(one) - rank(other)));
  const ifNone = peers.length ? 'No peer matches.' : 'No peer yet. A member of a range shows once it connects.';
  show(section.querySelector('tbody'), pager.cut(found, found.length, ifNone).map(row));
}

function row(peer) {
  return html('tr', {'aria-current': peer.address === place().peer},
    html('td', {}, pick('peer', peer.address), html('small', {}, peer.description || `AS ${peer.asn}`)),
    html('td', {},
      stateOf(peer),
      html('small', {}, `for ${duration(peer.seconds)}`),
      peer.findings.length > 0 && html('small', {class: 'warm'}, peer.findings[0].kind.replaceAll('-', ' '))),
    isUp(peer) || peer.restarting ? counts(peer) : html('td', {class: 'wraps why', colspan: 3}, whyDown(peer)));
}

function whyDown(peer) {
  return peer.lastError ?? 'It has had no session.';
}

function counts(peer) {
  return [
    html('td', {class: 'number roomy'}, peer.filtered ? count(peer.entries) : '–'),
    html('td', {class: 'number'}, count(peer.sent)),
    html('td', {class: 'number'}, spared(peer)),
  ];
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
scope.addEventListener('change', drawFromStart);
document.getElementById('list-down').addEventListener('click', () => {
  scope.value = 'down';
  drawFromStart();
});
watch(['peer'], draw);
