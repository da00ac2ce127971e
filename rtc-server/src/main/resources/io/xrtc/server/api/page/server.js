// Which reflector this is, in the heading and in the title of the tab.

import {get} from './api.js';
import {html, show} from './dom.js';
import {duration} from './format.js';

/** Returns when it started. */
export async function refreshServer() {
  const {hostName, routerId, clusterId, asn, listen, version, since, seconds} = await get('server');
  const facts = [
    hostName && `on ${hostName}`,
    `AS ${asn}`,
    clusterId !== routerId && `cluster ${clusterId}`,
    `BGP on ${listen}`,
    `up ${duration(seconds)}`,
    version && `version ${version}`,
  ];
  show(document.querySelector('h1'), `Reflector ${routerId}`, html('small', {}, facts.filter(Boolean).join(' · ')));
  document.title = [routerId, hostName, 'xrtc'].filter(Boolean).join(' · ');
  return since;
}
