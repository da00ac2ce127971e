// Why a peer gets a route, or does not.

import {get, peerPath, Requests} from './api.js';
import {classes, html, show} from './dom.js';
import {asOf, count} from './format.js';
import {code, facts, loss, pathFacts} from './parts.js';
import {go, place, watch} from './place.js';

/** Past this many routes, none is suggested: listing them would be a long walk. */
const MAX_SUGGESTED = 1000;

const section = document.getElementById('explain');
const form = section.querySelector('form');
const answer = section.querySelector('.answer');
const requests = new Requests(section);

let suggested = false;

/** Offers the routes of a small table for completion, and explains the first as an example. */
export async function suggestRoutes(total) {
  if (suggested || total === 0 || total > MAX_SUGGESTED) {
    return;
  }
  const {items} = await get('routes', {limit: MAX_SUGGESTED});
  suggested = true;
  const best = items.filter((route) => route.best);
  show(section.querySelector('datalist'), best.map(({route}) => html('option', {value: route})));
  const example = best.find((route) => route.from !== place().peer);
  if (example && !place().route && !form.contains(document.activeElement)) {
    go({route: example.route}, {replace: true});
  }
}

export function explain() {
  const {peer = '', route = ''} = place();
  form.elements.peer.value = peer;
  form.elements.route.value = route;
  requests.run(async (ask) => {
    show(answer, peer && route ? stories(await ask(peerPath(peer, 'explain'), {route, detail: true})) : []);
  }, () => show(answer));
}

/** A text without an RD, or an address, may name several routes. */
function stories(first) {
  const all = [first, ...first.others];
  const shown = all.length < first.matches ? `; these are the first ${all.length}` : '';
  return [first.matches > 1 && html('p', {}, `${count(first.matches)} routes match${shown}.`), all.map(story)];
}

function story({peer, route, family, sent, pending, paths, looped, rejected, overLimit}) {
  const holds = [`${peer} ${sent ? 'holds' : 'does not hold'} the ${family} route `, code(route)];
  return [
    html('p', {class: 'about'}, holds, `, ${asOf(new Date())}`, pending ? '; an UPDATE about it is waiting.' : '.'),
    paths.map(verdict),
    looped.map(({from, cause}) => dropped(from, cause)),
    rejected.map(({from, rule}) => dropped(from, `policy-in rejected it, by ${rule}`)),
    overLimit.map(({from, target}) => dropped(from, `the route limit of ${target} refused it`)),
  ];
}

function dropped(from, cause) {
  return html('div', {class: 'verdict'}, html('h3', {}, html('b', {}, 'Dropped: '), `in the path from ${from}, ${cause}`));
}

function verdict({path, passes, detail, entryRanges, nearestRanges}) {
  return html('div', {class: classes({verdict: true, passes})},
    html('h3', {}, html('b', {}, passes ? 'Sent: ' : 'Withheld: '), detail),
    facts([['Asked for by', entryRanges.map(code)], ['Nearest entry', nearestRanges.map(code)]], 'facts inline'),
    loss(path),
    pathFacts(path));
}

form.addEventListener('submit', (event) => {
  event.preventDefault();
  const peer = form.elements.peer.value.trim();
  go({route: form.elements.route.value.trim(), ...(peer !== place().peer && {peer})});
});

watch(['peer', 'route'], explain);
