// Draws the patricia trie around a key, from left to right. Each prefix in some filter has a row, as has each folded
// subtree. A branching point stands between its children, except that the way to the key runs straight.

import {Requests} from './api.js';
import {classes, html, show, svg} from './dom.js';
import {count} from './format.js';
import {go, pick, place, watch} from './place.js';

const MAX_LIVE_ENTRIES = 2000;
const ROW = 26;
const MAX_ROWS = 16;
const MARGIN = 20;
const MAX_STEP = 48;
const MIN_STEP = 5;

/** Nodes that stand closer than this have no room for their lengths. */
const LABELLED_STEP = 22;

const section = document.getElementById('trie');
const form = section.querySelector('form');
const drawing = section.querySelector('.drawing');
const requests = new Requests(section);

let trie = null;

/** The drawing costs a walk over all entries, so it stays live only while they are few. */
export async function refreshTrie(entries) {
  if (trie && entries <= MAX_LIVE_ENTRIES && !requests.busy) {
    await load();
  }
}

export function drawTrie() {
  form.elements.key.value = place().key ?? '';
  form.elements.scope.value = place().scope ?? '';
  load();
}

function load() {
  const {key, scope, peer} = place();
  return requests.run(async (get) => draw(key ? await get('trie', {key, peer: scope && peer}) : null), () => draw(null));
}

/** Gives each node a depth and a height, and lists those that have a row. Side branches open so many levels. */
function layOut(root, levels) {
  const nodes = [];
  const rows = [];
  function visit(source, depth, levelsLeft) {
    const children = source.covers || levelsLeft > 0 ? source.children : [];
    const node = {...source, depth, folded: !children.length && source.entries > source.peers};
    nodes.push(node);
    const hasRow = node.peers > 0 || !children.length;
    node.y = hasRow ? (rows.push(node) - 0.5) * ROW : 0;
    node.children = children.map((child) => visit(child, depth + 1, source.covers ? levels : levelsLeft - 1));
    node.y ||= node.children.find((child) => child.covers)?.y ?? (node.children[0].y + node.children.at(-1).y) / 2;
    node.children.forEach((child) => (child.fromAbove = child.y > node.y));
    return node;
  }
  visit(root, 0, levels);
  return rows.length > MAX_ROWS && levels > 0 ? layOut(root, levels - 1) : {nodes, rows};
}

function draw(answer) {
  trie = answer;
  const {nodes, rows} = trie?.root ? layOut(trie.root, 2) : {nodes: [], rows: []};
  const depth = Math.max(1, ...nodes.map((node) => node.depth));
  const room = drawing.clientWidth * (drawing.clientWidth < 400 ? 0.3 : 0.42) - 2 * MARGIN;
  const step = Math.max(MIN_STEP, Math.min(MAX_STEP, room / depth));
  const width = depth * step + 2 * MARGIN;
  nodes.forEach((node) => (node.x = MARGIN + node.depth * step));
  const forks = step < LABELLED_STEP ? [] : nodes.filter((node) => node.children.length);
  show(drawing,
    svg('svg', {width, height: rows.length * ROW, 'aria-hidden': true},
      rows.map((node) => svg('path', {class: 'leader', d: `M${node.x} ${node.y}H${width}`})),
      nodes.flatMap((node) => node.children.map((child) => edge(node, child))),
      nodes.map(mark),
      forks.map(length)),
    html('ol', {}, rows.map(label)));
  show(section.querySelector('.about'), caption(rows));
}

function edge(from, to) {
  const middle = (from.x + to.x) / 2;
  const d = `M${from.x} ${from.y}C${middle} ${from.y} ${middle} ${to.y} ${to.x} ${to.y}`;
  return svg('path', {class: classes({covers: to.covers}), d});
}

function mark({x, y, covers, peers, folded}) {
  const look = classes({node: true, covers, asked: peers});
  return folded
    ? svg('polygon', {class: look, points: `${x - 3},${y} ${x + 6},${y - 5} ${x + 6},${y + 5}`})
    : svg('circle', {class: look, cx: x, cy: y, r: peers ? 4 : 2.5});
}

/** The label stands on the side that the node's edge leaves free. */
function length({x, y, bits, fromAbove}) {
  return svg('text', {x: x - 3, y: fromAbove ? y + 12 : y - 5, 'text-anchor': 'end'}, bits);
}

function label({range, bits, covers, peers, entries, folded}) {
  const facts = [peers && count(peers, 'peer'), folded && `${count(entries - peers)} within`];
  return html('li', {class: classes({covers: covers && peers})},
    bits ? pick('key', range) : html('code', {}, range),
    html('small', {}, facts.filter(Boolean).join(', ')));
}

function caption(rows) {
  if (!trie) {
    return 'Give a community, or choose an entry of the filter.';
  }
  if (!rows.some((node) => node.covers && node.peers)) {
    return `No entry covers ${trie.range}.`;
  }
  return `The bold line leads to ${trie.range}; the marked entries cover it. Numbers count the bits of the community.`;
}

function submit(event) {
  event.preventDefault();
  go({key: form.elements.key.value.trim(), scope: form.elements.scope.value});
}

form.addEventListener('submit', submit);
form.elements.scope.addEventListener('change', submit);
addEventListener('resize', () => draw(trie));
watch(['key', 'scope'], drawTrie);
watch(['peer'], () => place().scope && load());
