// Landscapes drawn from a few shapes, which stand in for a collection of photographs.
import sharp from 'sharp';

const WIDTH = 1200;
const HEIGHT = 900;

/** The sky's top and bottom, the sun, and the land from far to near. */
const LIGHTS = {
  dawn: ['#7c8fc2', '#fbd3b0', '#fff4dc', '#b59ab5', '#7f729b', '#35365a'],
  noon: ['#5ba3d4', '#e2f1f2', '#fffbe6', '#93bfae', '#5b9a78', '#27533f'],
  autumn: ['#8db4bf', '#f7e8c3', '#fffaf0', '#d9b471', '#bd7b3f', '#59331f'],
  dusk: ['#453a72', '#f7a05e', '#ffe6a6', '#b8636b', '#77405f', '#2a1c3a'],
  winter: ['#9db5c9', '#f0f3f4', '#ffffff', '#c9d6e0', '#9bb0c3', '#39495c'],
  night: ['#0d1a38', '#3a5a86', '#f3efd6', '#2d4670', '#1d3054', '#0a1226'],
};

const times = (count, draw) => Array.from({ length: count }, (_, at) => draw(at)).join('');

function ridge(level, height, phase, fill) {
  const y = (x) => level - height * (Math.sin(x / 210 + phase) + 0.4 * Math.sin(x / 83 + 2 * phase));
  return `<path fill="${fill}" d="M0 ${HEIGHT}${times(61, (at) => `L${at * 20} ${y(at * 20)}`)}V${HEIGHT}z"/>`;
}

const sail = (angle) =>
  `<path transform="rotate(${angle} 0 -290)" d="M-4 -290v-250h62v195h-54v55z" fill-opacity=".9"/>`;
const boat = (x, y, scale) =>
  `<path transform="translate(${x} ${y}) scale(${scale})" d="M-130 0h270l-45 42h-190zM0 -12v-310q100 150 125 310zM-14 -12v-260l-110 260z"/>`;
const spoke = (at) => `<path transform="rotate(${at * 30})" d="M-112 0h224"/>`;

/** Each stands on the origin. `lit` is the colour of its windows. */
const SUBJECTS = {
  windmill: (lit) =>
    `<path d="M-520 140q520 -290 1040 0zM-85 10l35 -290q50 -70 100 0l35 290z"/>${times(4, (at) => sail(25 + 90 * at))}
    <path fill="${lit}" d="M-13 -150h26v38h-26z"/>`,
  lighthouse: (lit) =>
    `<path fill="${lit}" opacity=".4" d="M0 -400l-800 -110v190z"/>
    <path d="M-330 140l120 -110l90 -35h290l110 50l330 20v80zM-62 0l22 -355h-18v-16h22v-58l36 -38l36 38v58h22v16h-18l22 355z"/>
    <path fill="${lit}" d="M-24 -422h48v44h-48zM-46 -270h92l3 50h-98zM-53 -150h106l3 50h-112z"/>`,
  bridge: () =>
    `<path d="M-800 -130h1600v220${times(6, () => 'h-50v-60a110 120 0 0 0 -220 0v60')}z"/>
    ${times(40, (at) => `<path d="M${at * 40 - 800} -158h7v30h-7z"/>`)}<path d="M-800 -164h1600v8h-1600z"/>`,
  boats: () => boat(0, 20, 1.15) + boat(-330, -50, 0.55) + boat(300, -75, 0.35),
  mill: (lit, dark) =>
    `<path d="M-90 60v-270h-25l165 -140l60 51v-50h34v79l71 60h-25v200h160l300 40v110h-760z"/>
    <g transform="translate(-190 -45)" fill="none" stroke="${dark}" stroke-width="11"><circle r="95"/>${times(6, spoke)}</g>
    <path fill="${lit}" d="M-30 -170h40v52h-40zM90 -170h40v52h-40zM-30 -70h40v52h-40z"/>`,
};

export function landscape(subject, light, phase) {
  const [top, bottom, sun, far, near, dark] = LIGHTS[light];
  const sunX = 230 + ((phase * 170) % 300);
  const glint = (at) =>
    `<rect x="${sunX - 50 - ((at * 37) % 60)}" y="${650 + at * 26}" width="${110 + ((at * 53) % 90)}" height="5" rx="2"/>`;
  const water = `<path fill="url(#water)" d="M0 630h${WIDTH}V${HEIGHT}H0z"/><g fill="${sun}" opacity=".5">${times(9, glint)}</g>`;
  const gradient = (id, from, to) =>
    `<linearGradient id="${id}" x2="0" y2="1"><stop stop-color="${from}"/><stop offset=".7" stop-color="${to}"/></linearGradient>`;
  return `<svg width="${WIDTH}" height="${HEIGHT}">${gradient('sky', top, bottom)}${gradient('water', bottom, top)}
    <rect width="${WIDTH}" height="${HEIGHT}" fill="url(#sky)"/>
    <g fill="${sun}"><circle cx="${sunX}" cy="330" r="62"/><circle cx="${sunX}" cy="330" r="110" opacity=".2"/></g>
    ${ridge(510, 45, phase, far)}${ridge(590, 24, phase + 2, near)}${subject === 'windmill' ? ridge(740, 20, phase, near) : water}
    <g fill="${dark}" transform="translate(690 760)">${SUBJECTS[subject](sun, dark)}</g></svg>`;
}

const PHOTOS = [
  ['The tide mill at dusk', 'mill', 'dusk', '1931'],
  ['Windmill on the downs', 'windmill', 'noon', '1928'],
  ['The harbour light', 'lighthouse', 'night', '1934'],
  ['Barges at dawn', 'boats', 'dawn', '1931'],
  ['The old bridge', 'bridge', 'autumn', '1929'],
  ['The mill pond in winter', 'mill', 'winter', '1933'],
  ['Regatta day', 'boats', 'noon', '1935'],
  ['Windmill at sunset', 'windmill', 'dusk', '1928'],
  ['The light from the shore', 'lighthouse', 'dawn', '1934'],
  ['The bridge by moonlight', 'bridge', 'night', '1929'],
];

/** Each carries its title, date and keyword in XMP, as a catalogued photograph does. */
export const photos = () =>
  Promise.all(
    PHOTOS.map(async ([title, subject, light, year], at) => {
      const xmp = `<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
        <rdf:Description xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:photoshop="http://ns.adobe.com/photoshop/1.0/" photoshop:DateCreated="${year}">
        <dc:title><rdf:Alt><rdf:li xml:lang="x-default">${title}</rdf:li></rdf:Alt></dc:title>
        <dc:subject><rdf:Bag><rdf:li>${subject}</rdf:li></rdf:Bag></dc:subject></rdf:Description></rdf:RDF></x:xmpmeta>`;
      const picture = sharp(Buffer.from(landscape(subject, light, at))).withXmp(xmp);
      return {
        title,
        name: `${subject}-${light}.jpg`,
        bytes: await picture.jpeg({ quality: 90 }).toBuffer(),
      };
    }),
  );
