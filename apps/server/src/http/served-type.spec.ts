import { servedType } from './served-type.js';

const SVG = { mimeType: 'image/svg+xml' };

test.each([
  ['image/png', 'image/png'],
  ['IMAGE/PNG', 'image/png'],
  ['application/pdf; charset=UTF-8', 'application/pdf'],
  ['video/mp4;codecs="avc1"', 'video/mp4'],
])('%s is inert, and goes out as %s', (declaredType, header) => {
  expect(servedType({ ...SVG, declaredType })).toEqual({ header, needsSandbox: false });
});

test.each([
  'image/SVG+xml',
  'image/x-svg+xml',
  'video/anything+xml',
  'audio/xml',
  'application/pdf+xml',
  'text/html;charset=utf-8',
  'application/postscript',
])('%s goes out as it was declared, in a sandbox', (declaredType) => {
  expect(servedType({ ...SVG, declaredType })).toEqual({ header: declaredType, needsSandbox: true });
});

test.each([
  'image/png, text/html',
  'image/png;a=b,text/html',
  'image/png\r\nX: y',
  'image',
  '',
  'text/JavaScript',
  'application/x-ecmascript',
  'multipart/x-mixed-replace;boundary=a',
])('%j gives way to the type that was found, or to none', (type) => {
  expect(servedType({ ...SVG, declaredType: type })).toEqual({ header: SVG.mimeType, needsSandbox: true });
  expect(servedType({ mimeType: type })).toEqual({ header: 'application/octet-stream', needsSandbox: true });
});

test('a text keeps its character set where the declared type adds nothing', () => {
  const text = { mimeType: 'text/plain', charset: 'utf-8', declaredType: 'text/plain' };
  expect(servedType(text).header).toBe('text/plain; charset=utf-8');
});
