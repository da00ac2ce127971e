// Numbers and times, for people.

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

export function duration(seconds) {
  const units = [[86400, 'd'], [3600, 'h'], [60, 'min']];
  const [size, unit] = units.find(([each]) => seconds >= each) ?? [1, 's'];
  return `${Math.floor(seconds / size)} ${unit}`;
}
