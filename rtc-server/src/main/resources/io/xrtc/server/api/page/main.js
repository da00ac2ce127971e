// Refreshes the panels while the page is visible.

import {refreshAdvertised} from './advertised.js';
import {refreshAudit} from './audit.js';
import {refreshChurn} from './churn.js';
import {show} from './dom.js';
import {refreshEvents} from './events.js';
import {explain, suggestRoutes} from './explain.js';
import {refreshFilter} from './filter.js';
import {peerCount, refreshPeers, sum} from './peers.js';
import {search} from './search.js';
import {refreshServer} from './server.js';
import {refreshSession} from './session.js';
import {drawTrie, refreshTrie} from './trie.js';
import {drawVpn, refreshVpn} from './vpn.js';

/** In peers, filter entries and routes together. What costs a walk over them stays live only up to the first. */
const SMALL = 2000;
const LARGE = 100000;

/** After a slow answer the page waits this many times as long, so that it never keeps a large reflector busy. */
const REST = 10;
const MAX_REST_MILLIS = 30000;

const pause = document.getElementById('pause');
const problems = new Map();
let paused = false;

async function repeat(millis, refresh) {
  for (let first = true; ; first = false) {
    const start = performance.now();
    if (first || !(paused || document.hidden)) {
      await refresh().then(() => problems.delete(refresh), (error) => problems.set(refresh, error.message));
      const [problem] = problems.values();
      show(document.getElementById('outage'), problem && `${problem} What you see is old; the page keeps trying.`);
    }
    const rest = Math.min(MAX_REST_MILLIS, REST * (performance.now() - start));
    await new Promise((wake) => setTimeout(wake, Math.max(millis, first ? 0 : rest)));
  }
}

pause.addEventListener('click', () => {
  paused = !paused;
  show(pause, paused ? 'Resume' : 'Pause');
});

repeat(1000, refreshChurn);
repeat(2000, async () => refreshEvents(await refreshServer()));
repeat(2000, async () => {
  await refreshPeers();
  const size = peerCount() + sum('entries') + sum('received');
  await refreshSession();
  await refreshFilter();
  await refreshAdvertised(size <= SMALL);
  await refreshVpn(size <= SMALL);
  await refreshTrie(sum('entries'));
  await suggestRoutes(sum('received'));
  await refreshAudit(size <= SMALL, size > LARGE);
});
search();
explain();
drawTrie();
drawVpn();
