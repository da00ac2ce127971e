// The whole of one peer, as "rtc show peers PEER" prints it.

import {peerPath, Requests} from './api.js';
import {html, show} from './dom.js';
import {age, clock, count} from './format.js';
import {facts, finding} from './parts.js';
import {stateOf} from './peers.js';
import {pick, place, watch} from './place.js';

const section = document.getElementById('session');
const body = section.querySelector('.body');
const requests = new Requests(section);

export async function refreshSession() {
  if (!requests.busy) {
    await load();
  }
}

function load() {
  const {peer} = place();
  show(section.querySelector('h2'), peer ? `Session of ${peer}` : 'Session');
  return requests.run(async (get) => show(body, peer ? whole(await get(peerPath(peer, 'detail'))) : []), () => show(body));
}

function whole(detail) {
  const {peer, families, drops, lostSessions, lastNotificationSent, lastNotificationReceived} = detail;
  return [
    html('p', {}, stateOf(peer), ` for ${age(peer.seconds)}`, peer.description && ` · ${peer.description}`),
    peer.findings.length > 0 && html('ul', {class: 'findings'},
      peer.findings.map((each) => finding({...each, peer: null, command: null}))),
    facts([
      ['Last error', peer.lastError],
      ['Identity', [`AS ${peer.asn}`, peer.routerId && `router ID ${peer.routerId}`].filter(Boolean).join(', ')],
      ['Config', settings(detail)],
      ['Timers', timers(detail.timers)],
      ...capabilities(detail.capabilities),
      ['Routes', [
        pick('q', `from ${peer.address}`, `${count(peer.received)} received`),
        '·',
        pick('q', `to ${peer.address}`, `${count(peer.sent)} sent`),
      ]],
      ['Dropped', drops.map((drop) => line(`${count(drop.count, drop.what.slice(0, -1))}: ${drop.cause}`))],
      ['Flaps', [line(`${count(peer.flaps, 'session')} lost`), ...lostSessions.slice(-5).reverse().map(lost)]],
      ['We notified', notification(lastNotificationSent)],
      ['It notified', notification(lastNotificationReceived)],
    ]),
    families.length > 0 && familyTable(families),
  ];
}

function line(...children) {
  return html('p', {}, children);
}

function settings({peer, settings: {neighbor, relation, passive, advertise, maxRoutes, maxMemberships}}) {
  return [
    neighbor !== peer.address && `in ${neighbor}`,
    relation,
    passive && 'passive',
    peer.drained && 'drained',
    `advertise ${advertise}`,
    `at most ${count(maxRoutes, 'route')} and ${count(maxMemberships, 'membership')}`,
  ].filter(Boolean).join(', ');
}

function timers({ourHoldTime, theirHoldTime, holdTime, keepaliveTime, connectRetry, restartTime, longLivedStaleTime}) {
  const offers = `ours ${ourHoldTime} s${theirHoldTime === null ? '' : `, its ${theirHoldTime} s`}`;
  const others = [
    ['keepalive', keepaliveTime],
    ['connect retry', connectRetry],
    ['restart', restartTime],
    ['long-lived stale', longLivedStaleTime],
  ];
  return [
    holdTime === null ? `hold (${offers})` : `hold ${holdTime} s (${offers})`,
    ...others.filter(([, seconds]) => seconds !== null).map(([name, seconds]) => `${name} ${seconds} s`),
  ].join(', ');
}

/** What one side lacks is the usual reason to look, so capabilities are grouped by who offers them. */
function capabilities(all) {
  const groups = [
    ['Agreed', ({agreed}) => agreed],
    ['Both offer', ({agreed, ours, theirs}) => !agreed && ours && theirs],
    ['We offer', ({agreed, ours, theirs}) => !agreed && ours && theirs === null],
    ['Only we offer', ({agreed, ours, theirs}) => !agreed && ours && theirs === false],
    ['Only it offers', ({agreed, ours}) => !agreed && !ours],
  ];
  return groups.map(([name, holds]) => [name, all.filter(holds).map((each) => html('span', {class: 'tag'}, each.name))]);
}

function lost({time, lastedSeconds, reason}) {
  return line(clock(time), ` after ${age(lastedSeconds)}: ${reason}`);
}

function notification(last) {
  return last && line(clock(last.time), ` ${last.text}`);
}

function familyTable(families) {
  const heading = (name, index) => html('th', {scope: 'col', class: index ? 'number' : ''}, name);
  const row = ({family, received, sent, endOfRib}) => html('tr', {},
    html('td', {}, family),
    [count(received), count(sent), endOfRib ? 'yes' : 'not yet'].map((text) => html('td', {class: 'number'}, text)));
  return html('table', {'aria-label': 'Families'},
    html('thead', {}, html('tr', {}, ['Family', 'Received', 'Sent', 'End-of-RIB'].map(heading))),
    html('tbody', {}, families.map(row)));
}

watch(['peer'], load);
