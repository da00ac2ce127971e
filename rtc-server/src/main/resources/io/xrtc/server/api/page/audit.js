// What "rtc audit" finds, as one list: likely faults first, and then what is only unused.

import {Requests} from './api.js';
import {html, show} from './dom.js';
import {asOf, count} from './format.js';
import {Pager} from './pager.js';
import {code, community, finding} from './parts.js';
import {pick} from './place.js';

const LIMIT = 200;
const ROWS = 5;

/** Each list of the answer, and its items as findings. */
const FAULTS = {
  findings: (each) => each,
  limitedTargets: ({target, routes, maxRoutes, refused}) => ({
    kind: 'near its limit',
    target,
    text: [`${target} has ${count(routes)} of ${count(maxRoutes, 'route')}`,
      ...refused.map((each) => `${atLeast(each)} from ${each.peer} refused`)].join('; '),
  }),
  hiddenRoutes: ({peer, routes, example}) => ({
    kind: 'hidden',
    peer,
    text: `a best path hides ${count(routes, 'route')} from ${peer}, such as ${example}; see best-per-filter`,
  }),
  loopedRoutes: (each) => ({kind: 'looped', peer: each.peer, text: `${atLeast(each)} dropped, as ${each.cause}`}),
  undrawnDemand: ({peer, reason, mend}) => ({kind: 'may lack routes', peer, text: `${reason}; ${mend}`}),
};

const NOTES = {
  unfilteredPeers: ({peer, reason}) => [pick('peer', peer), ` gets every VPN: ${reason}`],
  idleEntries: ({peer, entry}) => [pick('peer', peer), ' asks for ', code(entry), ', which no route of another peer has'],
  unwantedRoutes: ({family, routes, communities}) => [
    `No other peer wants ${count(routes, `${family} route`)} with `,
    communities.length ? communities.map((each) => [community(each), ' ']) : 'no community',
  ],
};

const section = document.getElementById('audit');
const tile = document.getElementById('total-findings');
const requests = new Requests(section);
const pager = new Pager(section, draw, ROWS);

let audit = null;

/** An audit is a walk over all filters and route groups. On a large reflector it waits to be asked for. */
export async function refreshAudit(isSmall, isLarge) {
  if (!requests.busy && (isSmall || !(audit || isLarge))) {
    await load();
  }
  draw();
}

function load() {
  const take = (answer) => {
    audit = answer && {...answer, time: new Date()};
    draw();
  };
  return requests.run(async (get) => take(await get('audit', {limit: LIMIT})), () => take(null));
}

function atLeast({routes, complete}) {
  return `${complete ? '' : 'more than '}${count(routes, 'route')}`;
}

function draw() {
  const total = (kinds) => Object.keys(kinds).reduce((sum, name) => sum + audit[name].total, 0);
  const rows = (kinds, row) => Object.entries(kinds)
    .flatMap(([name, words]) => audit[name].items.map((each) => () => row(words(each))));
  const all = audit ? [...rows(FAULTS, finding), ...rows(NOTES, (words) => html('li', {}, words))] : [];
  const note = audit && total(FAULTS) + total(NOTES) > all.length ? '; "rtc audit --limit" lists more' : '';
  const ifNone = audit ? 'Nothing looks wrong.' : 'This reflector is large, so the audit runs only when you ask.';
  show(section.querySelector('.findings'), pager.cut(all, all.length, ifNone, note).map((row) => row()));
  show(section.querySelector('.about'),
    audit && `${count(total(FAULTS), 'finding')} and ${count(total(NOTES), 'note')}, ${asOf(audit.time)}`);
  show(tile, audit ? count(total(FAULTS)) : '–', html('small', {}, audit ? asOf(audit.time) : 'not run'));
  tile.classList.toggle('warm', Boolean(audit && total(FAULTS)));
}

section.querySelector('.again').addEventListener('click', load);
