// Another site's IIIF viewer searches inside a Book.
import { see, suiteBrowser } from '../harness/browser.js';
import { suiteMirador } from '../harness/mirador.js';
import { depositPrintedBook } from '../harness/printed-book.js';
import { decode } from '../harness/samples.js';
import { suiteServer, until } from '../harness/server.js';

const { server, ada } = suiteServer();
const openPage = suiteBrowser();
const addressOf = suiteMirador();

/** In fractions of the paper's width, the middle of what is tinted on the screen. */
async function markOn(page) {
  const { width, height, pixel } = await decode(await page.locator('.openseadragon-canvas').screenshot());
  const paper = { left: Infinity, right: 0, top: Infinity };
  const tinted = [];
  for (let y = 0; y < height; y += 2)
    for (let x = 0; x < width; x += 2) {
      const [red, green, blue] = pixel(x, y);
      if (green > 200 && (green - blue > 50 || green - red > 35)) tinted.push({ x, y });
      else if (green > 230 && red - blue > 14) {
        paper.left = Math.min(paper.left, x);
        paper.right = Math.max(paper.right, x);
        paper.top = Math.min(paper.top, y);
      }
    }
  const middle = (axis, origin) =>
    (tinted.reduce((sum, point) => sum + point[axis], 0) / tinted.length - origin) /
    (paper.right - paper.left);
  return { x: middle('x', paper.left), y: middle('y', paper.top) };
}

test('Mirador 4 searches inside a Book, lists the hit and marks it on its page', async () => {
  const book = await depositPrintedBook(ada, [['The tide mill'], ['At high water', 'the sluice is shut.']]);
  const { page, requests } = await openPage();
  await page.goto(addressOf(`${server.url}/iiif/3/${book.pid}/manifest`));
  await see(page, /^1 of 2/);
  await page.getByRole('combobox', { name: /search/i }).fill('sluice');
  await page.keyboard.press('Enter');
  const hit = page.getByRole('listitem').filter({ hasText: 'is shut' });
  expect(await hit.locator('strong').innerText()).toBe('sluice');
  await see(page, /^2 of 2/);
  await until(() => requests.some((url) => url.includes(book.members[1].pid) && url.endsWith('default.jpg')));
  // The word's middle is at 170, 147 on a page that is 600 wide.
  await until(async () => {
    const { x, y } = await markOn(page);
    return Math.hypot(x * 600 - 170, y * 600 - 147) < 10;
  });
  expect(requests.filter((url) => !/^(http:\/\/127\.0\.0\.1:|data:|blob:)/.test(url))).toEqual([]);
});
