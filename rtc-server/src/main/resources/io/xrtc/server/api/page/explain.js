// Why a peer gets a route, or does not.

import {get, peerPath, Requests} from './api.js';
import {classes, html, show} from './dom.js';
import {go, pick, place, watch} from './place.js';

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
    show(answer, peer && route ? story(await ask(peerPath(peer, 'explain'), {route})) : []);
  }, () => show(answer));
}

function story({peer, route, family, sent, pending, paths, looped}) {
  const when = new Date().toLocaleTimeString();
  const holds = `At ${when}, ${peer} ${sent ? 'held' : 'did not hold'} the ${family} route ${route}`;
  const summary = html('p', {class: 'about'}, holds, pending ? '; an UPDATE about it was waiting.' : '.');
  return [...paths.map(verdict), ...looped.map(dropped), summary];
}

function dropped({from, cause}) {
  return html('div', {class: 'verdict'}, html('h3', {}, html('b', {}, 'Dropped: '), `in the path from ${from}, ${cause}`));
}

function verdict({path, passes, detail, entryRanges, nearestRanges}) {
  const origin = path.originAs === null ? 'no origin AS' : `origin AS ${path.originAs}`;
  const facts = [
    ['Communities', path.communities.map(community)],
    ['Asked for by', entryRanges.map(code)],
    ['Nearest entry', nearestRanges.map(code)],
    [path.best ? 'Best path' : 'Other path', [`from ${path.from}, next hop ${path.nextHop}, ${origin}`]],
    ['AS path', path.asPath ? [path.asPath] : []],
  ];
  return html('div', {class: classes({verdict: true, passes})},
    html('h3', {}, html('b', {}, passes ? 'Sent: ' : 'Withheld: '), detail),
    html('dl', {}, facts
      .filter(([, values]) => values.length)
      .flatMap(([name, values]) => [html('dt', {}, name), html('dd', {}, values)])));
}

function community(text) {
  return /^x?target:/.test(text) ? pick('key', text) : code(text);
}

function code(text) {
  return html('code', {}, text);
}

form.addEventListener('submit', (event) => {
  event.preventDefault();
  const peer = form.elements.peer.value.trim();
  go({route: form.elements.route.value.trim(), ...(peer !== place().peer && {peer})});
});

watch(['peer', 'route'], explain);
