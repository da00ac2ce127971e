// The one search box. A text may mean several things, as 65000:1 is an RD and a target, so each meaning is asked for.
// The reflector reads the routes; this only decides which questions to put.

import {peerPath, Requests} from './api.js';
import {html, show} from './dom.js';
import {count} from './format.js';
import {loss, pathFacts} from './parts.js';
import {matchingPeers, peersRead, stateOf} from './peers.js';
import {go, pick, place, watch} from './place.js';
import {BATCH, RemoteList} from './remote.js';

const MAX_PEERS = 12;
const UNREADABLE = 400;
const NOT_FOUND = 404;

/** The conditions of "rtc show routes". */
const CONDITION = /(?:--)?(prefix|mac|vni|rd|next-hop|family|community|from|to)[\s=]+(\S+)\s*/giy;
const TARGET = /^(?:x?target|rt|route-target)[:\s]/i;
const RD_OR_TARGET = /^[\d.]+L?:(?:\d+(?:-\d+)?|\*)$/i;
const ADDRESS = /^(?:\d+(?:\.\d+){3}|(?=.*::|(?:.*:){7})[\da-f:.]+)$/i;
const NAME = /^(?![\da-f.-]+$)[^:[/]*$/i;

const form = document.getElementById('search');
const section = document.getElementById('found');
const requests = new Requests(section);
const list = new RemoteList(section, requests, draw);

const NOTHING = {text: '', peers: [], answers: [], whyNone: ''};
let found = NOTHING;
let chosen = null;

export function search() {
  const {q: text = ''} = place();
  form.elements.q.value = text;
  section.hidden = !text;
  show(section.querySelector('h2'), 'Results for ', html('code', {}, text));
  clear();
  requests.run((get) => text && answer(get, text), clear);
}

function clear() {
  found = NOTHING;
  chosen = null;
  lead('');
  list.clear();
}

/** Lifts the panels of a peer or of a VPN to the results. */
function lead(name) {
  document.querySelector('main').dataset.lead = name;
}

/** Returns the questions that a text may be. */
function readings(text) {
  const conditions = [...text.matchAll(CONDITION)];
  const asTarget = (name) => ({title: `Carrying ${name}`, query: {community: name}, target: name});
  if (conditions.length && conditions.map(([whole]) => whole).join('') === text) {
    const query = Object.fromEntries(conditions.map(([, name, value]) => [name.toLowerCase(), value]));
    if (Object.keys(query).length < conditions.length) {
      throw new Error('A condition is given twice; give each once, as in: vni 10100 next-hop 192.0.2.1');
    }
    return [{title: 'Matching', query}];
  } else if (TARGET.test(text)) {
    return [asTarget(text.replace(/^(?:target|rt|route-target)[:\s]+/i, 'target:'))];
  } else if (RD_OR_TARGET.test(text)) {
    return [asTarget(`target:${text}`), {title: `With the RD ${text}`, query: {rd: text}}];
  } else if (ADDRESS.test(text)) {
    return [{title: 'For this address', query: {search: text}}, {title: 'With this next hop', query: {'next-hop': text}}];
  }
  return [{title: 'Matching', query: {search: text}, orElse: {title: 'Carrying it', query: {community: text}}}];
}

/** Returns the reading with its first batch, or with the error if the text cannot be read so. */
async function ask(get, reading) {
  const query = {...reading.query, detail: true};
  try {
    return {...reading, query, page: await get('routes', {...query, limit: BATCH})};
  } catch (error) {
    if (error.status !== UNREADABLE) {
      throw error;
    }
    const other = reading.orElse && await ask(get, reading.orElse);
    return other?.page ? other : {error};
  }
}

async function answer(get, text) {
  await peersRead;
  const peers = matchingPeers(text, {whole: ADDRESS.test(text) || /^\d+$/.test(text)});
  const tried = peers.length && NAME.test(text) && !/^vni/i.test(text)
    ? []
    : await Promise.all(readings(text).map((reading) => ask(get, reading)));
  const answers = tried.filter(({page}) => page);
  if (!answers.length && !peers.length) {
    throw new Error(`${tried[0].error.message}${NAME.test(text) ? '. Nor has any peer such a name.' : ''}`);
  }
  const best = answers.find(({page}) => page.total) ?? answers[0];
  const whyNone = best && !best.page.total && !peers.length ? await explainAbsence(get, best.query.search) : '';
  if (place().q !== text) {
    return;
  }
  found = {text, peers, answers, whyNone};
  if (peers.length === 1) {
    go({peer: peers[0].address}, {replace: true});
    lead('peer');
  }
  choose(best);
}

/** Explain knows whether a route was refused on its way in, and which one is spelled nearly so. Any peer will do. */
async function explainAbsence(get, route) {
  const [peer] = matchingPeers('');
  try {
    await (route && peer && get(peerPath(peer.address, 'explain'), {route}));
  } catch (error) {
    return error.status === NOT_FOUND ? `${error.message[0].toUpperCase()}${error.message.slice(1)}` : '';
  }
  return '';
}

function choose(reading) {
  chosen = reading;
  if (!reading) {
    draw();
    return;
  }
  if (reading.target) {
    go({key: reading.target}, {replace: true});
  }
  if (found.peers.length !== 1) {
    lead(reading.target ? 'vpn' : '');
  }
  list.rewind();
  list.adopt(reading.page, 'routes', reading.query);
}

function draw() {
  const {peers, answers, whyNone} = found;
  const more = peers.length > MAX_PEERS && html('li', {}, `and ${count(peers.length - MAX_PEERS)} more`);
  show(section.querySelector('.matches'), peers.slice(0, MAX_PEERS).map(peerMatch), more);
  show(section.querySelector('.readings'), answers.map((reading, index) => html('button',
    {type: 'button', value: `reading-${index}`, 'aria-pressed': reading === chosen},
    `${reading.title}: `, html('b', {}, count(reading.page.total, 'path')))));
  const ifNone = chosen && !peers.length ? whyNone || 'The reflector holds no such route.' : '';
  show(section.querySelector('.paths'), list.cut(ifNone).map(row));
}

function peerMatch(peer) {
  return html('li', {}, 'Peer ', pick('peer', peer.address), ` ${peer.description} `, stateOf(peer));
}

function row(path) {
  return html('li', {},
    html('h3', {}, pick('route', path.route), ' ', html('small', {}, path.family), ' ',
      html('span', {class: path.best ? 'tag best' : 'tag'}, path.best ? 'best' : 'not best')),
    loss(path),
    pathFacts(path));
}

form.addEventListener('submit', (event) => {
  event.preventDefault();
  go({q: form.elements.q.value.trim()});
  scrollTo(0, 0);
});

section.querySelector('.readings').addEventListener('click', ({target, currentTarget}) => {
  const index = [...currentTarget.children].indexOf(target.closest('button'));
  if (index >= 0 && !requests.busy) {
    choose(found.answers[index]);
  }
});

section.querySelector('.close').addEventListener('click', () => {
  go({q: ''});
  form.elements.q.focus();
});

addEventListener('keydown', (event) => {
  if (event.key === '/' && !event.target.matches('input, select')) {
    event.preventDefault();
    form.elements.q.select();
  }
});

watch(['q'], search);
