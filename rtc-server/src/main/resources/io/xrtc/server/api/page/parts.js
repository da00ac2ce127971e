// What several panels show alike: named facts, a path, a finding.

import {html} from './dom.js';
import {age} from './format.js';
import {pick} from './place.js';

export function code(text) {
  return html('code', {}, text);
}

/** Takes pairs of a name and a value or a list, and leaves out those that have none. Zero is a value. */
export function facts(pairs, look = 'facts') {
  return html('dl', {class: look}, pairs
    .map(([name, value]) => [name, [value].flat().filter((each) => each || each === 0)])
    .filter(([, values]) => values.length)
    .map(([name, values]) => html('div', {},
      html('dt', {}, name),
      html('dd', {}, values.map((each) => [each instanceof Node ? each : html('span', {}, each), ' '])))));
}

export function community(text) {
  return /^x?target:/.test(text) ? pick('key', text) : code(text);
}

/** All that is known of a path that was read with its detail. */
export function pathFacts({from, nextHop, asPath, originAs, communities, detail}) {
  return facts([
    ['From', pick('peer', from)],
    ['Next hop', nextHop],
    ['Label', detail.labels],
    ['VNI', detail.vnis],
    ['ESI', detail.esi],
    ['Gateway', detail.gateway],
    ['PMSI tunnel', detail.pmsiTunnel],
    ['SID', detail.sids],
    ['Label index', detail.labelIndex],
    ['Local pref', detail.localPref],
    ['MED', detail.med],
    ['AIGP', detail.aigp],
    ['AS path', asPath],
    ['Origin', detail.origin],
    ['Origin AS', originAs ?? 'none'],
    ['Originator', detail.originator],
    ['Cluster list', detail.clusterList],
    ['Path ID', detail.pathId || null],
    ['Age', age(detail.ageSeconds)],
    ['Stale', detail.longLivedStale && 'long-lived'],
    ['Communities', communities.map(community)],
  ], 'facts inline');
}

export function loss({lost}) {
  return lost && html('p', {class: 'lost'}, 'Lost to the path from ', pick('peer', lost.to), `: ${lost.cause}.`);
}

/** A suggested command must ask this reflector. */
const API_OPTION = location.origin === 'http://127.0.0.1:8179' ? ''
  : ` --api ${location.hostname.startsWith('[') ? `'${location.origin}'` : location.origin}`;

export function finding({kind, peer, target, text, command}) {
  const links = [peer && pick('peer', peer), target && pick('key', target), command && code(command + API_OPTION)];
  return html('li', {class: 'finding'},
    html('p', {}, html('b', {}, `${kind.replaceAll('-', ' ')}: `), text),
    html('p', {class: 'links'}, links.filter(Boolean).map((link) => [link, ' '])));
}
