// One VPN: who exports its target on the left, who gets its routes on the right, and what looks wrong.

import {Requests} from './api.js';
import {classes, html, show, svg} from './dom.js';
import {asOf, count} from './format.js';
import {Pager} from './pager.js';
import {finding} from './parts.js';
import {pick, place, watch} from './place.js';

const MAX_PEERS = 10000;
const FINDINGS = 4;
const ROW = 46;
const MIN_ROWS = 2;
const WIDTH = 100;
const MIN_STROKE = 1.5;
const MAX_STROKE = 11;
const NONE = {total: 0, items: []};

const HOW = {
  entry: ({entry}) => `imports ${entry.endsWith(` ${vpn.target}`) ? 'it' : entry.split(' ').at(-1)}`,
  default: () => 'asks for every target',
  unfiltered: () => 'has no filter',
  'other-target': () => 'imports another target of them',
};

const section = document.getElementById('vpn');
const requests = new Requests(section);
const pagers = {
  senders: new Pager(section.querySelector('.turn-senders'), draw),
  receivers: new Pager(section.querySelector('.turn-receivers'), draw),
  findings: new Pager(section.querySelector('.turn-findings'), draw, FINDINGS),
};

let vpn = null;

export async function refreshVpn(isSmall) {
  if (vpn && isSmall && !requests.busy) {
    await load();
  }
}

export function drawVpn() {
  Object.values(pagers).forEach((pager) => (pager.start = 0));
  load();
}

function load() {
  const {key} = place();
  const take = (answer) => {
    vpn = answer && {...answer, time: new Date()};
    draw();
  };
  return requests.run(async (get) => take(key && await get('vpn', {target: key, limit: MAX_PEERS})), () => take(null));
}

function cut(name) {
  const {items, total} = vpn?.[name] ?? NONE;
  return pagers[name].cut(items, items.length, '', total > items.length ? `, the first of ${count(total)}` : '');
}

function draw() {
  const [senders, receivers, findings] = Object.keys(pagers).map(cut);
  show(section.querySelector('h2'), vpn ? `VPN ${vpn.target}` : 'VPN');
  show(section.querySelector('.about'), vpn ? about() : 'Search for a target, or choose one in a filter or a route.');
  show(section.querySelector('.findings'), findings.map((each) => finding({...each, target: otherTarget(each)})));
  show(section.querySelector('.picture'), vpn && [
    html('h3', {}, count(vpn.senders.total, 'sender')),
    html('h3', {}, count(vpn.receivers.total, 'receiver')),
    html('ul', {class: 'senders'}, senders.length ? senders.map(sender) : nobody('No peer exports it.')),
    flows(senders, receivers),
    html('ul', {class: 'receivers'}, receivers.length ? receivers.map(receiver) : nobody('No peer asks for it.')),
  ]);
}

function otherTarget({target}) {
  return target === vpn.target ? null : target;
}

function about() {
  const limit = vpn.maxRoutes === null ? '' : `, of at most ${count(vpn.maxRoutes)}`;
  return `${count(vpn.routes, 'route')} in ${count(vpn.paths, 'path')}${limit}, ${asOf(vpn.time)}`;
}

function nobody(text) {
  return html('li', {class: 'nobody'}, text);
}

function isShort({refused, hidden, withheld}) {
  return Boolean(refused || hidden || withheld);
}

function party(each, amount, notes) {
  const rest = notes.filter(Boolean).join(' · ');
  return html('li', {class: classes({short: isShort(each)})},
    html('p', {}, pick('peer', each.peer), ' ', each.description),
    html('small', {title: rest}, html('b', {}, amount), ` · ${rest}`));
}

function sender(each) {
  const {routes, best, refused, families} = each;
  return party(each, `sends ${count(routes)}`,
    [refused && `${count(refused)} refused`, best < routes && `${count(best)} best`, families.join(', ')]);
}

function receiver(each) {
  const {routes, hidden, withheld, how} = each;
  return party(each, `gets ${count(routes)}`,
    [hidden && `${count(hidden)} hidden`, withheld && `${count(withheld)} withheld`, HOW[how]?.(each) ?? how]);
}

/** A line is as wide as its share of the routes, and dashed if it carries none. */
function flows(senders, receivers) {
  const height = ROW * Math.max(MIN_ROWS, senders.length, receivers.length);
  const most = Math.max(1, vpn.routes, ...senders.map(({routes}) => routes));
  const side = (parties, x) => parties.map((each, index) => {
    const y = height / 2 + (index - (parties.length - 1) / 2) * ROW;
    const bend = (x + WIDTH / 2) / 2;
    return svg('path', {
      class: classes({idle: !each.routes, short: isShort(each)}),
      'stroke-width': MIN_STROKE + ((MAX_STROKE - MIN_STROKE) * each.routes) / most,
      d: `M${x} ${y}C${bend} ${y} ${bend} ${height / 2} ${WIDTH / 2} ${height / 2}`,
    });
  });
  return html('div', {class: 'flows'},
    svg('svg', {height, viewBox: `0 0 ${WIDTH} ${height}`, preserveAspectRatio: 'none', 'aria-hidden': true},
      side(senders, 0), side(receivers, WIDTH)),
    html('p', {}, html('b', {}, count(vpn.routes)), html('span', {}, vpn.routes === 1 ? ' route' : ' routes')));
}

section.querySelector('.again').addEventListener('click', load);
watch(['key'], drawVpn);
