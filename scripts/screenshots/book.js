// A small book as a vendor delivers it: scans, ALTO with the box of each word, and METS.
import sharp from 'sharp';
import { landscape } from './pictures.js';

const WIDTH = 1100;
const HEIGHT = 1500;
const MARGIN = 120;
const FONT = 'DejaVu Serif';
const SIZE = 38;
const LEADING = 60;

export const TITLE = 'The Tide Mill';

/** A page is its blocks from top to bottom. */
const PAGES = [
  [
    { heading: TITLE, size: 96 },
    { plate: ['mill', 'autumn'] },
    { heading: 'How the sea grinds corn', size: 48 },
  ],
  [
    { heading: 'The Pond' },
    { plate: ['mill', 'winter'] },
    'A tide mill stands where a creek meets the sea. A low wall closes the creek and makes a pond of it. Twice a day the flood pushes the gates open, and the pond fills without any help from the miller. When the tide turns, the water itself shuts them again.',
  ],
  [
    { heading: 'The Wheel' },
    'For three hours after high water nothing can be done, since the wheel still stands in the sea. The miller dresses the stones, greases the bearings and watches the mud appear.',
    'As soon as the lowest paddle is clear, the sluice is raised by a hand’s breadth. The water runs down a narrow race and strikes the wheel, which groans, hesitates and begins to turn. The whole house trembles with it.',
    'As the pond sinks, the sluice must be opened further, a notch at a time, to keep the stones at an even pace. Too fast, and the flour is scorched; too slow, and it comes out coarse. A good miller tells the difference by ear.',
  ],
  [
    { heading: 'The Barges' },
    { plate: ['boats', 'dawn'] },
    'Grain comes by water, and flour leaves the same way. The barges lie below the sluice on the flood, and must be loaded and gone before the ebb leaves them on the mud. In a good week six of them call at the quay.',
  ],
  [
    { heading: 'The Seasons' },
    'The tide comes some fifty minutes later each day, and the work goes round the clock with it. In one week the mill grinds at noon, and in the next by lantern.',
    'No drought can stop it, and no calm. Only a hard frost is feared, for ice will bind the sluice in its frame and break the paddles from the wheel.',
    'In summer the pond is drained for a week. The silt is dug out, the gates are tarred, and the eels are sold in the town.',
  ],
];

/** The width of the word's ink. */
async function measure(word, size) {
  const text = { text: word, font: `${FONT} ${size}`, dpi: 72 };
  return { word, size, width: (await sharp({ text }).metadata()).width };
}

const inkOf = (words) => words.reduce((sum, { width }) => sum + width, 0);

/** Breaks a text into lines, and gives each word its `x`. A heading is centred, and a paragraph justified. */
async function setLines(text, size, isCentred) {
  const space = 0.36 * size;
  const room = WIDTH - 2 * MARGIN;
  const lines = [[]];
  for (const word of await Promise.all(text.split(' ').map((one) => measure(one, size)))) {
    if (inkOf([...lines.at(-1), word]) + space * lines.at(-1).length > room) lines.push([]);
    lines.at(-1).push(word);
  }
  return lines.map((words) => {
    const gap = words === lines.at(-1) ? space : (room - inkOf(words)) / (words.length - 1);
    const left = isCentred ? (WIDTH - inkOf(words) - gap * (words.length - 1)) / 2 : MARGIN;
    return words.map((word, at) => ({ ...word, x: Math.round(left + inkOf(words.slice(0, at)) + at * gap) }));
  });
}

async function printPage(blocks) {
  const lines = [];
  const plates = [];
  let y = 130;
  for (const block of blocks) {
    if (block.plate) {
      plates.push(
        `<g transform="translate(${MARGIN} ${y}) scale(.7167)">${landscape(...block.plate, 1)}</g>`,
      );
      y += 690;
      continue;
    }
    const size = block.heading ? (block.size ?? 60) : SIZE;
    for (const words of await setLines(block.heading ?? block, size, Boolean(block.heading))) {
      lines.push(words.map((word) => ({ ...word, y })));
      y += Math.round((LEADING * size) / SIZE);
    }
    y += 20;
  }
  const drawn = ({ word, x, y, size }) =>
    `<text x="${x}" y="${y + 0.78 * size}" font-size="${size}">${word}</text>`;
  const svg = `<svg width="${WIDTH}" height="${HEIGHT}" font-family="${FONT}" fill="#2b2620">${plates.join('')}${lines.flat().map(drawn).join('')}</svg>`;
  const boxed = ({ word, x, y, width, size }) =>
    `<String CONTENT="${word}" HPOS="${x}" VPOS="${y}" WIDTH="${width}" HEIGHT="${size}"/>`;
  const text = lines.map((words) => `<TextLine>${words.map(boxed).join('<SP/>')}</TextLine>`).join('\n');
  return {
    scan: await sharp(Buffer.from(svg)).flatten({ background: '#f7f0df' }).jpeg({ quality: 90 }).toBuffer(),
    alto: `<alto xmlns="http://www.loc.gov/standards/alto/ns-v4#"><Layout><Page WIDTH="${WIDTH}" HEIGHT="${HEIGHT}"><PrintSpace><TextBlock>${text}</TextBlock></PrintSpace></Page></Layout></alto>`,
  };
}

const eachPage = (write) => PAGES.map(([{ heading }], at) => write(at + 1, heading)).join('\n');
const fileOf = (id, path) => `<file ID="${id}"><FLocat LOCTYPE="URL" xlink:href="${path}"/></file>`;

const METS = `<mets xmlns="http://www.loc.gov/METS/" xmlns:xlink="http://www.w3.org/1999/xlink">
<dmdSec ID="dmd"><mdWrap MDTYPE="MODS"><xmlData><mods xmlns="http://www.loc.gov/mods/v3">
  <titleInfo><title>${TITLE}</title></titleInfo><abstract>How the sea grinds corn, in four short chapters.</abstract>
  <language><languageTerm type="code">eng</languageTerm></language><subject><topic>mill</topic></subject>
</mods></xmlData></mdWrap></dmdSec>
<fileSec><fileGrp USE="MASTER">${eachPage((n) => fileOf(`scan${n}`, `scans/000${n}.jpg`))}</fileGrp>
<fileGrp USE="FULLTEXT">${eachPage((n) => fileOf(`alto${n}`, `alto/000${n}.xml`))}</fileGrp></fileSec>
<structMap TYPE="PHYSICAL"><div TYPE="physSequence">
${eachPage((n) => `<div TYPE="page" ORDER="${n}" ORDERLABEL="${n}"><fptr FILEID="scan${n}"/><fptr FILEID="alto${n}"/></div>`)}
</div></structMap>
<structMap TYPE="LOGICAL"><div TYPE="monograph" DMDID="dmd">
${eachPage((n, heading) => `<div TYPE="chapter" LABEL="${heading}"><fptr FILEID="scan${n}"/></div>`)}
</div></structMap></mets>`;

/** The delivery's files, by path. */
export async function book() {
  const files = { 'mets.xml': METS };
  for (const [at, blocks] of PAGES.entries()) {
    const { scan, alto } = await printPage(blocks);
    files[`scans/000${at + 1}.jpg`] = scan;
    files[`alto/000${at + 1}.xml`] = alto;
  }
  return files;
}
