import sharp from 'sharp';
import { inTurns, report } from './compare.js';
import { startIipImage } from './iipimage.js';
import { photographLike, QUALITY, startWithPicture } from './pictures.js';
import { inParallel, millisecondsOf, temporaryFolder } from './support.js';

const [ROUNDS, SIZES, CLIENTS] = [5, 120, 4];

/** Whole pictures from 300 to 1260 pixels wide, each size once. */
export default async function previews() {
  const folder = temporaryFolder();
  const scrinium = await startWithPicture(await photographLike(8000, 6000), folder, 512);
  const iip = await startIipImage(folder, QUALITY);
  const rateOf = (base) => async (round) => {
    const ask = async (at) => {
      const width = 300 + at * 8 + round;
      const image = await (await fetch(`${base}/full/${width},/0/default.jpg`)).arrayBuffer();
      if ((await sharp(image).metadata()).width !== width) throw new Error(`${base} gave the wrong size.`);
    };
    return (SIZES * 1000) / (await millisecondsOf(() => inParallel(SIZES, CLIENTS, ask)));
  };
  const servers = [rateOf(`${scrinium.url}/iiif/2/o:1`), rateOf(`${iip}/iiif/512.tif`)];
  for (const warmUp of servers) await warmUp(ROUNDS);
  report('previews of new sizes, against IIPImage', await inTurns(ROUNDS, ...servers), 'a second', {
    atLeast: 1.5,
  });
}
