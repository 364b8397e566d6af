import { safeSvg } from './svg.js';

const inner = (content, start = '') =>
  safeSvg(`${start}<svg>${content}</svg>`).replace(/^<svg[^>]*>|<\/svg>$/g, '');

test.each([
  ['<script>a()</script><g onload="a()"><foreignObject><p/></foreignObject></g>', '<g></g>'],
  [
    '<image xlink:href="other.png"/><use href="#a"/><xi:include href="other.txt"/>',
    '<image></image><use href="#a"></use>',
  ],
  [
    '<image href="data:image/svg+xml,a"/><image href="data:image/png;a"/>',
    '<image></image><image href="data:image/png;a"></image>',
  ],
  [
    '<style>@import "a.css";</style><g fill="url(a.svg#b)" mask="url( #b)"/>',
    '<style>none;</style><g fill="none" mask="url( #b)"></g>',
  ],
])('of %s, only what stays inside is kept', (content, kept) => {
  expect(inner(content)).toBe(kept);
});

test('no entity is expanded', () => {
  expect(inner('<text>&a;</text>', '<!DOCTYPE svg [<!ENTITY a "laughs">]>')).toBe('<text>&#38;a;</text>');
});
