// The user's selection: a search, a peer, a key and a route. It is kept in the URL, so that Back works and a link shows it.

import {html} from './dom.js';

/** The panel that shows each. */
const PANELS = {q: 'found', peer: 'session', key: 'vpn', route: 'explain'};

const watchers = [];
let current = read();

function read() {
  return Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
}

function tell(names) {
  current = read();
  watchers.filter((each) => each.names.some((name) => names.includes(name))).forEach((each) => each.action());
}

export function place() {
  return current;
}

/** Runs the action whenever one of these is set. */
export function watch(names, action) {
  watchers.push({names, action});
}

/** With replace, Back does not return here: it is for choices that the page makes by itself. */
export function go(changes, {replace = false} = {}) {
  const kept = Object.entries({...current, ...changes}).filter(([, value]) => value);
  const hash = `#${new URLSearchParams(kept).toString().replaceAll('%3A', ':').replaceAll('%2F', '/')}`;
  history[replace || hash === location.hash ? 'replaceState' : 'pushState'](null, '', hash);
  tell(Object.keys(changes));
}

/** Returns a button that goes to a search, a peer, a key or a route. */
export function pick(name, value, label = value) {
  return html('button', {type: 'button', class: 'pick', name, value}, label);
}

addEventListener('hashchange', () => {
  const next = read();
  tell(Object.keys({...current, ...next}).filter((name) => current[name] !== next[name]));
});

addEventListener('click', ({target}) => {
  if (target.matches('.pick')) {
    // The trie is walked by its own keys.
    const panel = target.closest('#trie') ?? document.getElementById(PANELS[target.name]);
    go({[target.name]: target.value});
    panel.scrollIntoView({block: 'nearest'});
  } else if (target.matches('[data-panel]')) {
    const panel = document.getElementById(target.dataset.panel);
    panel.scrollIntoView();
    panel.querySelector('h2').focus({preventScroll: true});
  }
});
