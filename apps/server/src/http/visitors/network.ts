import { isIPv6 } from 'node:net';

/** What a visitor is known by: an IPv4 address, or the /56 of an IPv6 one, as one customer can use all of that. */
export function networkOf(given: string): string {
  // Some proxies add the port, and a link-local address has a zone.
  const address = (/^\[(.*)\]|^([\d.]+):\d+$/.exec(given)?.slice(1).join('') ?? given).replace(/%.*/, '');
  if (!isIPv6(address)) return address.slice(0, 64);
  // A URL writes each address in one way, and without dots.
  const [head = [], tail = []] = new URL(`http://[${address}]`).hostname
    .slice(1, -1)
    .split('::')
    .map((half) => half.split(':').flatMap((group) => (group ? parseInt(group, 16) : [])));
  const groups = [...head, ...Array<number>(8 - head.length - tail.length).fill(0), ...tail];
  if (groups.slice(0, 6).join() === '0,0,0,0,0,65535')
    return groups
      .slice(6)
      .flatMap((group) => [group >> 8, group & 0xff])
      .join('.');
  const prefix = groups.slice(0, 4).map((group, at) => (at === 3 ? group & 0xff00 : group).toString(16));
  return `${prefix.join(':')}::/56`;
}
