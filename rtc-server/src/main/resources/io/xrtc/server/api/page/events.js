// The latest events, the newest first. Each refresh asks only for those that are new.

import {get} from './api.js';
import {classes, html, show} from './dom.js';
import {clock} from './format.js';
import {Pager} from './pager.js';
import {pick, place, watch} from './place.js';

const KEPT = 1000;
const CALM = ['session-up', 'reload', 'operator'];

const section = document.getElementById('events');
const scope = section.querySelector('select');
const pager = new Pager(section, draw);

let known = {since: null, last: 0, events: []};

/** Takes when the reflector started, since it then numbers its events afresh. */
export async function refreshEvents(since) {
  const before = known.since === since ? known : {last: 0, events: []};
  const {last, items} = await get('events', {after: before.last, limit: KEPT});
  known = {since, last, events: [...items.reverse(), ...before.events].slice(0, KEPT)};
  draw();
}

function draw() {
  const wanted = {
    all: () => true,
    trouble: ({kind}) => !CALM.includes(kind),
    peer: ({peer}) => peer === place().peer,
  };
  const events = known.events.filter(wanted[scope.value]);
  show(section.querySelector('ol'), pager.cut(events, events.length, 'No such event lately.').map(row));
}

function row({time, kind, peer, text}) {
  return html('li', {class: classes({trouble: !CALM.includes(kind)})},
    clock(time),
    html('p', {}, peer && [pick('peer', peer), ' '], html('b', {}, `${kind.replaceAll('-', ' ')}: `), text));
}

scope.addEventListener('change', () => {
  pager.start = 0;
  draw();
});
watch(['peer'], draw);
