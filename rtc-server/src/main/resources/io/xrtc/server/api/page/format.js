// Numbers and times, for people.

import {html} from './dom.js';

export function count(number, one = '', many = `${one}s`) {
  return number.toLocaleString('en-US') + (one && ` ${number === 1 ? one : many}`);
}

/** Never rounds to 0% or 100%. */
export function percent(share) {
  if (share > 0.99 && share < 1) {
    return `${Math.floor(share * 1000) / 10}%`;
  }
  return share > 0 && share < 0.01 ? '<1%' : `${Math.round(share * 100)}%`;
}

const UNITS = [[86400, 'd'], [3600, 'h'], [60, 'min'], [1, 's']];

function unitOf(seconds) {
  return UNITS.find(([size]) => seconds >= size) ?? UNITS.at(-1);
}

export function duration(seconds) {
  const [size, unit] = unitOf(seconds);
  return `${Math.floor(seconds / size)} ${unit}`;
}

/** A duration in two units, as 3 h 20 min. */
export function age(seconds) {
  const rest = seconds % unitOf(seconds)[0];
  return rest ? `${duration(seconds)} ${duration(rest)}` : duration(seconds);
}

function timeOfDay(date) {
  return date.toLocaleTimeString('en-GB');
}

export function asOf(date) {
  return `as of ${timeOfDay(date)}`;
}

/** A time of the API in the browser's zone, with its day unless that is today. */
export function clock(iso) {
  const date = new Date(iso);
  const isToday = date.toDateString() === new Date().toDateString();
  const day = isToday ? '' : `${date.toLocaleDateString('en-GB', {day: 'numeric', month: 'short'})} `;
  return html('time', {datetime: iso, title: iso}, day + timeOfDay(date));
}
