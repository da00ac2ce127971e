// The plot of entries gained, upward, and lost, downward, in each of the last seconds.

import {get} from './api.js';
import {html, show, svg} from './dom.js';
import {count} from './format.js';

const section = document.getElementById('churn');
const plot = section.querySelector('svg');

export async function refreshChurn() {
  const {seconds} = await get('churn');
  const total = (field) => seconds.reduce((sum, second) => sum + second[field], 0);
  const top = roundUp(Math.max(1, ...seconds.flatMap(({gained, lost}) => [gained, lost])));
  const bars = (field, sign) => svg('path', {
    class: field,
    d: seconds.map((second, x) => (second[field] ? `M${x} 0v${height(second[field], top) * sign}h.75V0z` : '')).join(''),
  });
  const gained = `${count(total('gained'))} gained`;
  const lost = `${count(total('lost'))} lost`;

  plot.setAttribute('viewBox', `0 -100 ${seconds.length} 200`);
  plot.ariaLabel = `Filter entries in the last ${seconds.length} seconds: ${gained}, ${lost}`;
  const grid = [-100, 0, 100].map((y) => `M0 ${y}H${seconds.length}`).join('');
  show(plot, svg('path', {class: 'grid', d: grid}), bars('gained', -1), bars('lost', 1));
  show(section.querySelector('.scale'), [`+${count(top)}`, '0', `−${count(top)}`].map((text) => html('span', {}, text)));
  show(section.querySelector('.legend .gained'), gained);
  show(section.querySelector('.legend .lost'), lost);
}

/** A single change shows even beside a burst of thousands. */
function height(value, top) {
  return Math.max(3, (100 * value) / top);
}

/** Returns the next of 1, 2, 5, 10, 20 and so on. */
function roundUp(value) {
  const power = 10 ** Math.floor(Math.log10(value));
  return [1, 2, 5, 10].map((factor) => factor * power).find((round) => round >= value);
}
