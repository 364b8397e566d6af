import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

function findChromium() {
  const onPath = process.env.PATH.split(delimiter).flatMap((folder) =>
    ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)),
  );
  const found = process.env.CHROMIUM ?? onPath.find((path) => existsSync(path));
  if (!found) throw new Error('This suite needs Chromium: put it on PATH, or name it in CHROMIUM.');
  return found;
}

/** One browser for a whole suite. The function that it returns opens a page with no cookies. */
export function suiteBrowser() {
  let browser;
  beforeAll(
    async () =>
      (browser = await chromium.launch({
        executablePath: findChromium(),
        args: ['--disable-gpu', '--disable-quic'],
      })),
  );
  afterAll(() => browser?.close());
  return async (options = {}) => {
    const page = await (await browser.newContext(options)).newPage();
    const [errors, requests] = [[], []];
    page.on('pageerror', (error) => errors.push(error.message));
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    page.on('request', (request) => requests.push(request.url()));
    return { page, errors, requests };
  };
}
