// Refreshes the panels while the page is visible.

import {refreshChurn} from './churn.js';
import {show} from './dom.js';
import {explain, suggestRoutes} from './explain.js';
import {refreshFilter} from './filter.js';
import {refreshPeers, sum} from './peers.js';
import {drawTrie, refreshTrie} from './trie.js';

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
repeat(2000, async () => {
  await refreshPeers();
  await refreshFilter();
  await refreshTrie(sum('entries'));
  await suggestRoutes(sum('received'));
});
explain();
drawTrie();
