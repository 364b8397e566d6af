import { mkdirSync } from 'node:fs';
import { chromium } from 'playwright-core';
import sharp from 'sharp';
import { findChromium } from '../../test/harness/find-browser.js';

const FOLDER = 'docs/images';
const WIDTH = 1200;
/** Drawn larger and scaled down, which makes small type smoother. */
const SCALE = 2;

export const launchBrowser = () =>
  chromium.launch({ executablePath: findChromium(), args: ['--disable-gpu'] });

export async function openPage(browser) {
  const viewport = { width: WIDTH, height: 800 };
  const context = await browser.newContext({
    locale: 'en-GB',
    timezoneId: 'UTC',
    viewport,
    deviceScaleFactor: SCALE,
  });
  context.setDefaultTimeout(60_000);
  return context.newPage();
}

/** Writes what a window of this `height` shows once the page has loaded, from the top or from the element `from`. */
export async function shoot(page, name, { height = 800, from } = {}) {
  await page.setViewportSize({ width: WIDTH, height });
  await page.waitForFunction(() => {
    const { document } = globalThis;
    document.activeElement.blur();
    for (const image of document.images) image.loading = 'eager';
    return !document.querySelector('[aria-busy=true]') && [...document.images].every((one) => one.complete);
  });
  await page.mouse.move(0, 0);
  // Tiles fade in, and say nothing when they are done.
  await page.waitForTimeout(1500);
  await page.evaluate(() => globalThis.scrollTo(0, 0));
  if (from) await page.evaluate((y) => globalThis.scrollTo(0, y), (await from.boundingBox()).y - 36);
  const png = await page.screenshot();
  mkdirSync(FOLDER, { recursive: true });
  const { size } = await sharp(png)
    .resize(WIDTH - 2)
    .extend({ top: 1, right: 1, bottom: 1, left: 1, background: '#c8c8c8' })
    .jpeg({ quality: 82, mozjpeg: true, chromaSubsampling: '4:4:4' })
    .toFile(`${FOLDER}/${name}.jpg`);
  console.log(`${FOLDER}/${name}.jpg, ${Math.round(size / 1000)} kB`);
}
